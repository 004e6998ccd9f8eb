import { isDeepStrictEqual } from "node:util"

import type { Options } from "../options"
import type { Client, Resource, Values } from "./client"

/** What the plugin has in Rondo for the whole shop. */
export interface Shop {
  gateway: Resource
  model: Resource
}

/** What it has there for one region. */
export interface Region {
  market: Resource
  method: Resource
}

export const operations = ["authorize", "capture", "void", "refund"] as const
export type Operation = (typeof operations)[number]

/** Finds a record by its reference, or makes it. `kept` is what follows the plugin's options. The merchant may change the rest. */
async function ensure(client: Client, type: string, reference: string, first: Values, kept: Record<string, unknown> = {}): Promise<Resource> {
  const found = await client.find(type, { reference })
  if (!found) {
    return client.create(type, { ...first, attributes: { ...first.attributes, ...kept, reference, reference_origin: "medusa" } })
  }
  const same = Object.entries(kept).every(([name, value]) => value === undefined || isDeepStrictEqual(found.attributes[name], value))
  return same ? found : client.update(found, { attributes: kept })
}

export async function ensureShop(client: Client, options: Options, storeId: string): Promise<Shop> {
  const urls = Object.fromEntries(operations.map((operation) => [`${operation}_url`, `${options.medusaUrl}/hooks/rondo/${operation}`]))
  // A renewal is a whole checkout in Medusa, so few go at once.
  const pace = { name: "Medusa", max_concurrency: 4 }
  return {
    gateway: await ensure(client, "external_gateways", storeId, { attributes: pace }, { ...urls, sets_total: true, partial_refunds: true }),
    model: await ensure(client, "subscription_models", storeId, { attributes: { name: "Medusa", auto_cancel: true } }, { frequencies: options.frequencies }),
  }
}

export async function ensureRegion(client: Client, options: Options, shop: Shop, region: { id: string; name: string; currency_code: string }): Promise<Region> {
  const currency_code = region.currency_code.toUpperCase()
  const reference = `${region.id} ${currency_code}` // A region's currency can change, and a market's cannot.
  const name = `${region.name} (Medusa)`
  const price_list = await ensure(client, "price_lists", reference, { attributes: { name, currency_code, tax_included: false } })
  const market = await ensure(
    client,
    "markets",
    reference,
    { attributes: { name }, links: { price_list, subscription_model: shop.model } },
    { payment_update_url: options.paymentUpdateUrl },
  )
  const method = await ensure(client, "payment_methods", reference, {
    attributes: { name: "Saved payment method", payment_source_type: "external_payments" },
    links: { market, payment_gateway: shop.gateway },
  })
  return { market, method }
}
