import {
  Errors, PaymentMethod, PaymentMethodName, PaymentMethodRadioButton, PaymentMethodsContainer, PaymentSource, PlaceOrderButton,
  PlaceOrderContainer, Shipment, ShipmentsContainer, ShippingMethod, ShippingMethodName, ShippingMethodPrice, ShippingMethodRadioButton,
} from '@commercelayer/react-components'

export function Shipping() {
  return (
    <section>
      <h2>Shipping</h2>
      <ShipmentsContainer>
        <Shipment>
          <ShippingMethod>
            <div className="row"><ShippingMethodRadioButton /> <ShippingMethodName /> <ShippingMethodPrice /></div>
          </ShippingMethod>
        </Shipment>
        <p role="alert"><Errors resource="shipments" /> <Errors resource="line_items" /></p>
      </ShipmentsContainer>
    </section>
  )
}

export function Payment({ onPlaced }: { onPlaced: (orderId: string) => void }) {
  return (
    <section>
      <h2>Payment</h2>
      <PaymentMethodsContainer>
        <PlaceOrderContainer>
          {/* An external gateway needs a card form of its own, which this example does not have. */}
          <PaymentMethod hide={['external_payments']}>
            <div className="row"><PaymentMethodRadioButton /> <PaymentMethodName /></div>
            <PaymentSource />
          </PaymentMethod>
          <PlaceOrderButton label="Place order" onClick={({ placed, order }) => placed && order && onPlaced(order.id)} />
        </PlaceOrderContainer>
      </PaymentMethodsContainer>
    </section>
  )
}
