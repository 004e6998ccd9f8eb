import type { BigNumberInput, MedusaContainer } from "@medusajs/framework/types"

import type { Address } from "../address"
import type { Item } from "../frequency"
import { list } from "./container"

/** Medusa's provider for payments that are collected by hand. */
export const manualProvider = "pp_system_default"

export interface Payment {
  id: string
  provider_id: string
  amount: BigNumberInput
  data: Record<string, unknown> | null
  captured_at: Date | null
  canceled_at: Date | null
  created_at: Date
  captures: { id: string; amount: BigNumberInput }[]
  refunds: { id: string; amount: BigNumberInput; note: string | null; created_at: Date }[]
  payment_session: { context: { customer?: { id: string } } | null } | null
}

export interface Order {
  id: string
  display_id: number
  customer_id: string
  cart?: { id: string } | null
  metadata: Record<string, unknown> | null
  region: { id: string; name: string } | null
  sales_channel_id: string
  currency_code: string
  locale: string | null
  canceled_at: Date | null
  total: BigNumberInput
  tax_total: BigNumberInput
  shipping_total: BigNumberInput
  shipping_tax_total: BigNumberInput
  items: (Item & { id: string; variant_title: string | null; quantity: BigNumberInput; unit_price: BigNumberInput; requires_shipping: boolean })[]
  shipping_address: Address | null
  billing_address: Address | null
  shipping_methods: { shipping_option_id: string | null; data: Record<string, unknown> | null }[]
  transactions: { reference_id: string }[]
  payment_collections: { payments: Payment[] }[] | null
}

const fields = [
  ..."id display_id customer_id cart.id metadata region.id region.name sales_channel_id currency_code locale canceled_at".split(" "),
  ..."total tax_total shipping_total shipping_tax_total items.* shipping_address.* billing_address.* shipping_methods.* transactions.*".split(" "),
  ...["*", "captures.*", "refunds.*", "payment_session.context"].map((field) => `payment_collections.payments.${field}`),
]

export async function findOrder(container: MedusaContainer, id: string): Promise<Order | undefined> {
  const [order] = await list<Order>(container, "order", fields, { id })
  return order
}

export async function readOrder(container: MedusaContainer, id: string): Promise<Order> {
  const order = await findOrder(container, id)
  if (!order) {
    throw new Error(`Medusa has no order ${id}`)
  }
  return order
}

/** An order's payments, oldest first. An edit can add one, and cancels one that is not captured. */
export function paymentsOf(order: Order): Payment[] {
  const payments = (order.payment_collections ?? []).flatMap((collection) => collection?.payments ?? [])
  return payments.sort((a, b) => new Date(a.created_at).getTime() - new Date(b.created_at).getTime())
}

/** The payment that the order was placed with. */
export function paymentOf(order: Order): Payment | undefined {
  return paymentsOf(order)[0]
}

/** That payment, or the one that has taken its place. */
export function livePaymentOf(order: Order): Payment | undefined {
  return paymentsOf(order).find((payment) => !payment.canceled_at) ?? paymentOf(order)
}
