import { model } from "@medusajs/framework/utils"

/** One of Rondo's calls, by its idempotency key. It has an answer once that is final. */
export const RondoCall = model.define("rondo_call", {
  id: model.id().primaryKey(),
  rondo_order_id: model.text().index(),
  cart_id: model.text().nullable(),
  answer: model.json().nullable(),
})
