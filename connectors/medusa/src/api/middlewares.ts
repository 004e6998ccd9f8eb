import { authenticate, defineMiddlewares, type AuthContext, type MedusaNextFunction, type MedusaRequest, type MedusaResponse } from "@medusajs/framework/http"
import { MedusaError } from "@medusajs/framework/utils"

import { type Item, subscribes, whyNot } from "../frequency"
import { alone, list, rondoOf } from "../medusa/container"

interface Cart {
  id: string
  customer_id: string | null
  items: Item[]
  payment_collection?: { payment_sessions: { context: { customer?: { id: string } } | null }[] } | null
}

/** Refuses a cart whose frequencies could not become subscriptions, before it is placed. It asks Rondo nothing, so it works while that is down. */
async function checkFrequencies(req: MedusaRequest & { auth_context?: AuthContext }, _res: MedusaResponse, next: MedusaNextFunction): Promise<void> {
  const fields = ["id", "customer_id", "items.title", "items.variant_id", "items.metadata", "payment_collection.payment_sessions.context"]
  const [cart] = await list<Cart>(req.scope, "cart", fields, { id: req.params.id })
  const [session] = cart?.payment_collection?.payment_sessions ?? []
  const payerId = session ? session.context?.customer?.id : req.auth_context?.actor_id
  const rondo = rondoOf(req.scope)
  const why = cart && whyNot(cart.items, rondo.options.frequencies, cart.customer_id, payerId)
  if (cart && !why && subscribes(cart.items)) {
    const payer = { id: cart.id, customer_id: payerId }
    const note = async () => ((await rondo.listRondoPayers({ id: cart.id })).length > 0 ? rondo.updateRondoPayers(payer) : rondo.createRondoPayers(payer))
    await alone(req.scope, `payer of ${cart.id}`, note, 10_000)
  }
  next(why ? new MedusaError(MedusaError.Types.INVALID_DATA, why) : undefined)
}

export default defineMiddlewares({
  routes: [
    { matcher: "/hooks/rondo/:operation", methods: ["POST"], bodyParser: false },
    { matcher: "/store/rondo/portal-link", methods: ["POST"], middlewares: [authenticate("customer", ["session", "bearer"])] },
    { matcher: "/store/carts/:id/complete", methods: ["POST"], middlewares: [checkFrequencies] },
  ],
})
