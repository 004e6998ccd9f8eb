import { model } from "@medusajs/framework/utils"

/** A cart with a frequency and no payment that its customer has completed while signed in. Nothing else in Medusa shows who that was. */
export const RondoFreeCart = model.define("rondo_free_cart", {
  id: model.id().primaryKey(),
  customer_id: model.text(),
})
