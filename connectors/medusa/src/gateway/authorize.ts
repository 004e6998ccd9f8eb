import type { MedusaContainer } from "@medusajs/framework/types"

import { rondoOf } from "../medusa/container"
import { paymentOf, readOrder } from "../medusa/order"
import type { CallRow } from "../modules/rondo/service"
import { renew } from "../renewal/renew"
import { type Answer, Refusal } from "../rondo/answer"
import type { Call } from "../rondo/call"
import { authorized } from "./totals"

/** Rondo's copy of a checkout was paid in Medusa already. Any other order is a renewal, which is placed now. */
export async function authorize(container: MedusaContainer, call: Call, row: CallRow): Promise<Answer> {
  const [checkout] = await rondoOf(container).listRondoOrders({ token: call.token })
  if (!checkout) {
    throw new Refusal("unknown_payment_source", "The payment method is not one of this shop's")
  }
  let order = await readOrder(container, checkout.id)
  if (checkout.rondo_order_id !== call.orderId) {
    if (call.purpose !== "renewal") {
      throw new Refusal("not_supported", "The shop takes this payment method only for renewals")
    }
    order = await readOrder(container, await renew(container, call, row, { ...order, customer_id: checkout.customer_id })) // The order may have been transferred since.
  }
  return authorized(order, paymentOf(order))
}
