import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { Modules } from "@medusajs/framework/utils"

import { loggerOf, messageOf, rondoOf } from "../../../../medusa/container"
import { findCustomer } from "../../../../sync/customer"

/** Gives the signed-in customer a link to their portal, which works once. */
export async function POST(req: AuthenticatedMedusaRequest, res: MedusaResponse): Promise<void> {
  const { id, email } = await req.scope.resolve(Modules.CUSTOMER).retrieveCustomer(req.auth_context.actor_id)
  try {
    const customer = await findCustomer(req.scope, id, email)
    if (!customer) {
      res.status(404).json({ type: "not_found", message: "You have no subscriptions." })
      return
    }
    const { attributes } = await rondoOf(req.scope).client.create("portal_links", { links: { customer } })
    res.json({ url: attributes.url, expires_at: attributes.expires_at })
  } catch (error) {
    loggerOf(req.scope).warn(`Rondo has given no portal link: ${messageOf(error)}`)
    res.status(503).json({ type: "unexpected_state", message: "Your subscriptions cannot be opened at the moment. Please try again later." })
  }
}
