import { MathBN } from "@medusajs/framework/utils"

import type { Order, Payment } from "../medusa/order"
import { toMinor } from "../money"
import type { Answer } from "../rondo/answer"

type Amounts = Pick<Order, "id" | "currency_code" | "tax_total" | "shipping_total" | "shipping_tax_total">

/** Answers with what the customer has paid. Where Medusa's store credit has paid for some of the order, the parts give way. */
export function authorized(order: Amounts, payment: Pick<Payment, "amount"> | undefined): Answer {
  const amount = toMinor(payment?.amount ?? 0, order.currency_code)
  const tax = Math.min(toMinor(order.tax_total, order.currency_code), amount)
  const shipping = Math.min(toMinor(MathBN.sub(order.shipping_total, order.shipping_tax_total), order.currency_code), amount - tax)
  return { success: true, data: { transaction_token: order.id, reference: order.id, amount_cents: amount, tax_amount_cents: tax, shipping_amount_cents: shipping } }
}
