import type { MedusaContainer } from "@medusajs/framework/types"
import { MedusaError } from "@medusajs/framework/utils"
import { completeCartWorkflow } from "@medusajs/medusa/core-flows"

import { messageOf, rondoOf } from "../medusa/container"
import type { Order } from "../medusa/order"
import type { CallRow } from "../modules/rondo/service"
import { Refusal } from "../rondo/answer"
import type { Call } from "../rondo/call"
import { dropCart, findCart, makeCart, orderOfCart } from "./cart"
import { finishOrder } from "./finish"
import { holdPayment } from "./hold"

/**
 * Places a renewal as a checkout would be: a cart, a hold on the saved payment method, and then the order. It returns the order's id.
 * The cart is noted before any money is held, so a repeat of the call goes on with the same one.
 */
export async function renew(container: MedusaContainer, call: Call, row: CallRow, checkout: Order): Promise<string> {
  const rondo = rondoOf(container)
  const id = (await firstOrder(container, row, checkout).catch(refuse)) ?? (await place(container, call, row, checkout).catch(refuse))
  const [known] = await rondo.listRondoOrders({ id })
  const values = { id, customer_id: checkout.customer_id, rondo_order_id: call.orderId, due_at: new Date() }
  await (known ? rondo.updateRondoOrders(values) : rondo.createRondoOrders(values))
  return id
}

/** Finds the order of a call that was cut off. That may have had another key, if the merchant has settled it by hand as declined. */
async function firstOrder(container: MedusaContainer, row: CallRow, checkout: Order): Promise<string | undefined> {
  for (const earlier of await rondoOf(container).listRondoCalls({ rondo_order_id: row.rondo_order_id })) {
    const cart = earlier.cart_id ? await findCart(container, earlier.cart_id) : undefined
    const order = cart && (await orderOfCart(container, cart, checkout.customer_id))
    if (order && !order.canceled_at) {
      await finishOrder(container, cart, order.id)
    }
    if (order && (!order.canceled_at || earlier.id === row.id)) {
      return order.id
    }
  }
  return undefined
}

async function place(container: MedusaContainer, call: Call, row: CallRow, checkout: Order): Promise<string> {
  const cart = (row.cart_id && (await findCart(container, row.cart_id))) || (await makeCart(container, call, checkout))
  await rondoOf(container).updateRondoCalls({ id: row.id, cart_id: cart.id })
  try {
    await holdPayment(container, cart, checkout)
    const { result } = await completeCartWorkflow(container).run({ input: { id: cart.id } }).catch(refuse)
    return result.id
  } catch (error) {
    if (error instanceof Refusal && !(await orderOfCart(container, cart, checkout.customer_id))) {
      await dropCart(container, cart.id)
      throw error
    }
    throw new Error(messageOf(error), { cause: error }) // Money may be held, so this is no decline.
  }
}

/** Makes a decline of what Medusa will not sell, so that it goes into Rondo's retries. */
function refuse(error: unknown): never {
  const { type, code } = error as { type?: string; code?: string }
  const { INVALID_DATA, NOT_ALLOWED, NOT_FOUND } = MedusaError.Types
  if (code === MedusaError.Codes.INSUFFICIENT_INVENTORY || (type === NOT_ALLOWED && /not enough stock/i.test(messageOf(error)))) {
    throw new Refusal("out_of_stock", "Some of the order is out of stock")
  }
  if (type === INVALID_DATA || type === NOT_ALLOWED || type === NOT_FOUND) {
    throw new Refusal("not_available", `The shop cannot fill the order: ${messageOf(error)}`)
  }
  throw error
}
