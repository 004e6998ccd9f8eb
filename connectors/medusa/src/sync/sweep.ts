import type { MedusaContainer } from "@medusajs/framework/types"

import { type Item, subscribes } from "../frequency"
import { list, rondoOf } from "../medusa/container"
import { follow, notice } from "./order"

/** A record can be committed a while after its time was set. */
const overlap = 2 * 60_000
/** How long a span of orders is read at once. */
const stride = 60 * 60_000

/** Returns the orders of some payments. */
export async function ordersOfPayments(container: MedusaContainer, ids: string[]): Promise<string[]> {
  type Paid = { payment_collection: { order?: { id: string } | null } | null }
  const payments = ids.length > 0 ? await list<Paid>(container, "payment", ["payment_collection.order.id"], { id: ids }) : []
  return payments.flatMap((payment) => payment.payment_collection?.order?.id ?? [])
}

/** Marks the orders that have changed since the last sweep. Medusa's events are lost in a crash, so they only make this quicker. */
export async function noticeChanges(container: MedusaContainer): Promise<void> {
  const rondo = rondoOf(container)
  const now = Date.now()
  const [last] = await rondo.listRondoSweeps({ id: "orders" })
  const { id, began_at } = last ?? (await rondo.createRondoSweeps({ id: "orders", began_at: new Date(now) }))
  for (let from = new Date(began_at).getTime() - overlap; from < now; from += stride) {
    const to = new Date(Math.min(from + stride, now))
    for (const orderId of await changedIn(container, { $gte: new Date(from), $lte: to })) {
      await notice(container, orderId)
    }
    await rondo.updateRondoSweeps({ id, began_at: to })
  }
}

async function changedIn(container: MedusaContainer, span: { $gte: Date; $lte: Date }): Promise<Set<string>> {
  const placed = await list<{ id: string; items: Item[] }>(container, "order", ["id", "items.*"], { created_at: span })
  const cancelled = await list<{ id: string }>(container, "order", ["id"], { canceled_at: span })
  const captured = await list<{ id: string }>(container, "payment", ["id"], { captured_at: span })
  const refunds = await list<{ payment_id: string }>(container, "refund", ["payment_id"], { created_at: span })
  const paid = await ordersOfPayments(container, [...captured.map(({ id }) => id), ...refunds.map(({ payment_id }) => payment_id)])
  const edited = await list<{ id: string }>(container, "customer", ["id"], { updated_at: span })
  const checkouts = await rondoOf(container).listRondoOrders({ customer_id: edited.map(({ id }) => id), rondo_customer_id: { $ne: null } }, { select: ["id"] })
  return new Set([...[...placed.filter(({ items }) => subscribes(items)), ...cancelled, ...checkouts].map(({ id }) => id), ...paid])
}

/** Follows the orders that are due, the longest overdue first. */
export async function followDue(container: MedusaContainer): Promise<void> {
  const due = await rondoOf(container).listRondoOrders({ due_at: { $lte: new Date() } }, { select: ["id"], order: { due_at: "ASC" }, take: 1000 })
  for (const { id } of due) {
    await follow(container, id)
  }
}
