import type { MedusaContainer } from "@medusajs/framework/types"

import { list, rondoOf } from "../medusa/container"
import type { Identifier, Resource } from "../rondo/client"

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

/** Has Rondo's emails follow an account's new address. */
export async function followEmail(container: MedusaContainer, id: string): Promise<void> {
  const rondo = rondoOf(container)
  const [account] = await list<{ email: string }>(container, "customer", ["email"], { id })
  const [known] = await rondo.listRondoOrders({ customer_id: id }, { take: 1 })
  const customer = account && known && (await findCustomer(container, id, account.email))
  if (customer && customer.attributes.email !== account.email.toLowerCase()) {
    await rondo.client.update(customer, { attributes: { email: account.email } })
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
