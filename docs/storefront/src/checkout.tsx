// A shop on one page: from the cart to a placed order and its subscription.
import { authenticate } from '@commercelayer/js-auth'
import { CommerceLayer, OrderContainer, useCommerceLayer, useOrderContainer } from '@commercelayer/react-components'
import { useState } from 'react'
import { createRoot } from 'react-dom/client'
import { Address } from './address'
import { Cart, Product } from './cart'
import { Payment, Shipping } from './payment'
import { credentials } from './rondo'

function Steps() {
  const { order, reloadOrder } = useOrderContainer()
  const { sdkClient } = useCommerceLayer()
  const [problem, setProblem] = useState('')

  // The components only place the order. Rondo's subscribe_on_place would make this step unnecessary.
  async function subscribe(id: string) {
    try {
      await sdkClient()?.orders.update({ id, _create_subscriptions: true })
      await reloadOrder()
    } catch {
      setProblem('Your order is placed, but its subscription could not be started. Please contact us.')
    }
  }

  if (order?.placed_at) {
    return (
      <section>
        <h2>Thank you</h2>
        <p>Order {order.number} is placed, for {order.formatted_total_amount_with_taxes}.</p>
        <p role="status">{order.subscription_created_at ? 'Your subscription has started.' : problem}</p>
      </section>
    )
  }
  // Each step is there from the start, as that is when the components say what to include with the order.
  return (
    <>
      <Product code="HOUSE" name="House roast" />
      <Cart />
      <div hidden={!order?.skus_count}><Address /></div>
      <div hidden={!order?.skus_count || !order.shipping_address}><Shipping /></div>
      <div hidden={!order?.shipments?.[0]?.shipping_method}><Payment onPlaced={subscribe} /></div>
    </>
  )
}

const root = createRoot(document.querySelector('main')!)
const token = await authenticate('client_credentials', credentials).catch(() => undefined)

root.render(token?.accessToken ? (
  <CommerceLayer accessToken={token.accessToken} domain={credentials.domain}>
    <OrderContainer>
      <Steps />
    </OrderContainer>
  </CommerceLayer>
) : (
  <p role="alert">This page cannot sign in to Rondo. Run <code>rondo demo</code>, and open the storefront link that it prints.</p>
))
