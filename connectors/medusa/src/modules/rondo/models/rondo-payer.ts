import { model } from "@medusajs/framework/utils"

/** Who was signed in to pay for a cart with a frequency, by its id. If the cart costs nothing, it has no payment to show that. */
export const RondoPayer = model.define("rondo_payer", {
  id: model.id().primaryKey(),
  customer_id: model.text(),
})
