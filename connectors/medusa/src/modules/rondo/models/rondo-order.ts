import { model } from "@medusajs/framework/utils"

/** A Medusa order that Rondo has, or is to have: a checkout with a frequency, or a renewal. Its id is the order's. */
export const RondoOrder = model.define("rondo_order", {
  id: model.id().primaryKey(),
  customer_id: model.text().index(),
  rondo_order_id: model.text().nullable(),
  /** These two are a checkout's. The token is its card in Rondo, and cannot be guessed. */
  rondo_customer_id: model.text().nullable(),
  token: model.text().unique().nullable(),
  /** How the order stood when Rondo last followed it. */
  told: model.text().nullable(),
  due_at: model.dateTime().index().nullable(),
  tries: model.number().default(0),
})
