import { model } from "@medusajs/framework/utils"

/** When Medusa's orders were last looked through. */
export const RondoSweep = model.define("rondo_sweep", {
  id: model.id().primaryKey(),
  began_at: model.dateTime(),
})
