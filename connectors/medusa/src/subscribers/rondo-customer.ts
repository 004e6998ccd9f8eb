import type { SubscriberArgs, SubscriberConfig } from "@medusajs/framework"

import { followEmail } from "../sync/customer"

export default function customerChanged({ event, container }: SubscriberArgs<{ id: string }>): Promise<void> {
  return followEmail(container, event.data.id)
}

export const config: SubscriberConfig = { event: "customer.updated", context: { subscriberId: "rondo-customer" } }
