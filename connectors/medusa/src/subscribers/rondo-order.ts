import type { SubscriberArgs, SubscriberConfig } from "@medusajs/framework"

import { follow, notice } from "../sync/order"
import { ordersOfPayments } from "../sync/sweep"

export default async function orderChanged({ event, container }: SubscriberArgs<{ id: string }>): Promise<void> {
  const ids = event.name.startsWith("payment.") ? await ordersOfPayments(container, [event.data.id]) : [event.data.id]
  for (const id of ids) {
    if (await notice(container, id)) {
      await follow(container, id)
    }
  }
}

export const config: SubscriberConfig = {
  event: ["order.placed", "order.canceled", "payment.captured", "payment.refunded"],
  context: { subscriberId: "rondo-order" },
}
