import type { MedusaContainer } from "@medusajs/framework/types"

import { ensureRegion, ensureShop, type Region, type Shop } from "../rondo/setup"
import { alone, list, rondoOf } from "./container"

const patience = 10_000

/** Returns the plugin's gateway and model in Rondo, and makes them if they are missing. What is older than `fresherThan` milliseconds is read again. */
export function shopOf(container: MedusaContainer, fresherThan = Infinity): Promise<Shop> {
  const { known, client, options } = rondoOf(container)
  if (known.shop && Date.now() - known.at <= fresherThan) {
    return known.shop
  }
  const setUp = async () => {
    const [store] = await list<{ id: string }>(container, "store", ["id"], {})
    return ensureShop(client, options, store?.id ?? "medusa")
  }
  known.at = Date.now()
  known.shop = alone(container, "set-up", setUp, patience).catch((error: unknown) => {
    known.shop = undefined
    throw error
  })
  return known.shop
}

export async function regionOf(container: MedusaContainer, region: { id: string; name: string; currency_code: string }): Promise<Region> {
  const { client, options } = rondoOf(container)
  const shop = await shopOf(container)
  return alone(container, "set-up", () => ensureRegion(client, options, shop, region), patience)
}
