import {
  AddToCartButton, Errors, LineItem, LineItemAmount, LineItemField, LineItemName, LineItemQuantity, LineItemRemoveLink,
  LineItemsContainer, LineItemsEmpty, Price, PricesContainer, ShippingAmount, TaxesAmount, TotalAmount,
} from '@commercelayer/react-components'

export function Product({ code, name }: { code: string; name: string }) {
  return (
    <section>
      <h2>{name}</h2>
      <p><PricesContainer skuCode={code}><Price showCompare={false} /></PricesContainer></p>
      {/* A line with a frequency becomes part of a subscription. */}
      <AddToCartButton skuCode={code} lineItem={{ frequency: 'monthly' }} label="Subscribe monthly" />
    </section>
  )
}

export function Cart() {
  return (
    <section>
      <h2>Cart</h2>
      <LineItemsContainer>
        <LineItemsEmpty text="Your cart is empty." />
        <LineItem>
          <div className="row">
            <LineItemName />
            <LineItemField attribute="frequency" tagElement="span" />
            <LineItemQuantity max={10} aria-label="Quantity" />
            <LineItemAmount />
            <LineItemRemoveLink label="Remove" />
          </div>
        </LineItem>
      </LineItemsContainer>
      <p className="row"><span>Shipping <ShippingAmount /></span> <span>Tax <TaxesAmount /></span> <strong>Total <TotalAmount /></strong></p>
      <p role="alert"><Errors resource="orders" /></p>
    </section>
  )
}
