import type { MedusaContainer } from "@medusajs/framework/types"

import { list, loggerOf, rondoOf } from "../medusa/container"
import { type Identifier, type Resource, RondoError } from "../rondo/client"

/**
 * Finds the Rondo customer of a Medusa account. Medusa does not verify an email address, so the same address is not enough:
 * whoever registered it would get another person's portal.
 */
export async function findCustomer(container: MedusaContainer, id: string, email: string): Promise<Resource | undefined> {
  const rondo = rondoOf(container)
  const [known] = await rondo.listRondoOrders({ customer_id: id, rondo_customer_id: { $ne: null } }, { order: { created_at: "DESC" }, take: 1 })
  const customer = known?.rondo_customer_id ? await rondo.client.find("customers", { id: known.rondo_customer_id }) : undefined
  if (customer && !customer.attributes.anonymization_info) {
    return customer
  }
  return rondo.client.find("customers", { email: email.toLowerCase(), reference: id })
}

/** Undefined once the account has been deleted. */
export async function emailOf(container: MedusaContainer, id: string): Promise<string | undefined> {
  const [account] = await list<{ email: string }>(container, "customer", ["email"], { id })
  return account?.email
}

/** Has Rondo's emails follow an account's new address, unless another customer there has that. */
export async function followEmail(container: MedusaContainer, id: string): Promise<void> {
  const email = await emailOf(container, id)
  const customer = email && (await findCustomer(container, id, email))
  if (customer && customer.attributes.email !== email.toLowerCase()) {
    await rondoOf(container).client.update(customer, { attributes: { email } }).catch((error: unknown) => {
      if (!(error instanceof RondoError && error.status === 422)) {
        throw error
      }
      loggerOf(container).warn(`Rondo keeps the old email of ${id}. ${error.message}`)
    })
  }
}

export async function ensureCustomer(container: MedusaContainer, id: string, email: string): Promise<Identifier> {
  const { client } = rondoOf(container)
  const known = await findCustomer(container, id, email)
  if (!known && (await client.find("customers", { email: email.toLowerCase() }))) {
    throw new Error(`Rondo has another customer with the email of ${id}. If they are the same person, give that one the reference ${id}`)
  }
  return known ?? client.create("customers", { attributes: { email, reference: id, reference_origin: "medusa" } })
}
