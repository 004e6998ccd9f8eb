import type { MedusaContainer } from "@medusajs/framework/types"

import { alone, Busy, loggerOf, messageOf } from "../medusa/container"
import { shopOf } from "../medusa/shop"
import { followDue, noticeChanges } from "../sync/sweep"

export default async function sweep(container: MedusaContainer): Promise<void> {
  const work = async () => {
    await noticeChanges(container)
    await shopOf(container, 5 * 60_000)
    await followDue(container)
  }
  await alone(container, "sweep", work).catch((error: unknown) => {
    if (!(error instanceof Busy)) {
      loggerOf(container).warn(`Rondo could not be brought up to date, and will be again: ${messageOf(error)}`)
    }
  })
}

export const config = { name: "rondo-sweep", schedule: { interval: 15_000 } }
