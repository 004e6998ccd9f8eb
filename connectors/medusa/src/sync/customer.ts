import type { MedusaContainer } from "@medusajs/framework/types"

import { rondoOf } from "../medusa/container"
import type { Identifier } from "../rondo/client"

/**
 * Finds the Rondo customer of a Medusa account. Medusa does not verify an email address, so the same address is not enough:
 * whoever registered it would get another person's portal.
 */
export async function findCustomer(container: MedusaContainer, id: string, email: string): Promise<Identifier | undefined> {
  const rondo = rondoOf(container)
  const [known] = await rondo.listRondoOrders({ customer_id: id, rondo_customer_id: { $ne: null } }, { take: 1 })
  if (known?.rondo_customer_id) {
    return { type: "customers", id: known.rondo_customer_id }
  }
  return rondo.client.find("customers", { email: email.toLowerCase(), reference: id })
}

export async function ensureCustomer(container: MedusaContainer, id: string, email: string): Promise<Identifier> {
  const { client } = rondoOf(container)
  const known = await findCustomer(container, id, email)
  if (!known && (await client.find("customers", { email: email.toLowerCase() }))) {
    throw new Error(`Rondo has another customer with the email of ${id}. If they are the same person, give that one the reference ${id}`)
  }
  return known ?? client.create("customers", { attributes: { email, reference: id, reference_origin: "medusa" } })
}
