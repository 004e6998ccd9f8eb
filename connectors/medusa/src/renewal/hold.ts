import type { MedusaContainer } from "@medusajs/framework/types"
import { MathBN, Modules } from "@medusajs/framework/utils"
import { createPaymentSessionsWorkflow } from "@medusajs/medusa/core-flows"

import { list, loggerOf, messageOf } from "../medusa/container"
import { manualProvider, type Order, paymentOf } from "../medusa/order"
import { Refusal } from "../rondo/answer"
import type { Cart, Session } from "./cart"
import { chooseMethod, declineOf, type SavedMethod } from "./choice"

/**
 * Authorizes a cart's total before there is an order, so that a decline leaves none. The money is only held. Medusa cannot repeat
 * a call that opened a session, so a hold that a crash has lost there is never captured, and lapses.
 */
export async function holdPayment(container: MedusaContainer, cart: Cart, checkout: Order): Promise<void> {
  if (MathBN.lte(cart.total, 0) || !cart.payment_collection) {
    return
  }
  const [earlier] = cart.payment_collection.payment_sessions
  if (earlier && (await authorize(container, earlier))) {
    return
  }
  if (!(await authorize(container, await openSession(container, cart.payment_collection.id, checkout)))) {
    throw new Error("the payment provider has given no clear answer")
  }
}

/** Reports whether the session holds the money. It throws for a decline, and while the provider is still deciding. */
async function authorize(container: MedusaContainer, session: Pick<Session, "id" | "status" | "data">): Promise<boolean> {
  const payments = container.resolve(Modules.PAYMENT)
  let failure: unknown = declineOf(session.status, session.data)
  if (!failure) {
    failure = await payments.authorizePaymentSession(session.id, {}).then(() => undefined, (error: unknown) => error)
  }
  const { status, data, payment } = await payments.retrievePaymentSession(session.id, { relations: ["payment"] })
  const decline = declineOf(status, data)
  if (decline || status === "pending_authorization") {
    throw decline ?? new Error("the payment provider is still deciding")
  }
  if (failure) {
    loggerOf(container).warn(`Payment session ${session.id} of a renewal could not be authorized: ${messageOf(failure)}`)
  }
  return Boolean(payment && !payment.canceled_at)
}

async function openSession(container: MedusaContainer, collectionId: string, checkout: Order): Promise<Pick<Session, "id" | "status" | "data">> {
  try {
    const method = paymentOf(checkout)?.provider_id === manualProvider ? await checkManual(container, checkout) : await savedMethod(container, checkout)
    const { result } = await createPaymentSessionsWorkflow(container).run({
      input: {
        payment_collection_id: collectionId,
        customer_id: checkout.customer_id,
        provider_id: method?.providerId ?? manualProvider,
        data: method && { payment_method: method.id, off_session: true, confirm: true, capture_method: "manual" },
      },
    })
    return result
  } catch (error) {
    if (error instanceof Refusal) {
      throw error
    }
    loggerOf(container).error(`The payment provider has failed a renewal of order ${checkout.display_id}: ${messageOf(error)}`)
    throw new Refusal("provider_error", "Medusa's payment provider has failed, and Medusa's log says why", "merchant")
  }
}

/** Medusa lets a storefront use a provider that its region does not offer. */
async function checkManual(container: MedusaContainer, checkout: Order): Promise<undefined> {
  const [region] = await list<{ payment_providers: ({ id: string } | null)[] | null }>(container, "region", ["payment_providers.id"], { id: checkout.region?.id })
  if (!region?.payment_providers?.some((provider) => provider?.id === manualProvider)) {
    throw new Refusal("not_supported", `The subscription of Medusa's order ${checkout.display_id} is paid by hand, which its region does not offer`, "merchant")
  }
}

async function savedMethod(container: MedusaContainer, checkout: Order): Promise<SavedMethod> {
  interface Customer {
    metadata: Record<string, unknown> | null
    account_holders: ({ provider_id: string; data: Record<string, unknown> } | null)[] | null
  }
  const [customer] = await list<Customer>(container, "customer", ["metadata", "account_holders.*"], { id: checkout.customer_id })
  const saved: SavedMethod[] = []
  for (const holder of customer?.account_holders ?? []) {
    if (holder && holder.provider_id !== manualProvider) {
      const methods = await container.resolve(Modules.PAYMENT).listPaymentMethods({ provider_id: holder.provider_id, context: { account_holder: holder } })
      saved.push(...methods.map(({ id }) => ({ providerId: holder.provider_id, id })))
    }
  }
  return chooseMethod(saved, customer?.metadata?.rondo_payment_method, paymentOf(checkout)?.data)
}
