export interface Item {
  title: string
  variant_id?: string | null
  metadata?: Record<string, unknown> | null
}

export function frequencyOf(item: Item): unknown {
  return item.metadata?.frequency || undefined
}

/** What else a line's metadata says, such as a grind. A renewal's line has that and no frequency, which would subscribe again. */
export function choicesOf(metadata: unknown): Record<string, unknown> {
  return Object.fromEntries(Object.entries(metadata ?? {}).filter(([name]) => name !== "frequency"))
}

export function subscribes(items: Item[]): boolean {
  return items.some((item) => frequencyOf(item) !== undefined)
}

/**
 * Says why a cart or an order with a frequency cannot become a subscription. Medusa gives a cart to whichever account has the
 * email that was typed, so the one who pays has to be signed in to it. Otherwise renewals would go to a stranger's card.
 */
export function whyNot(items: Item[], offered: string[], customerId: string | null | undefined, payerId: string | undefined): string | undefined {
  for (const item of items) {
    const frequency = frequencyOf(item)
    if (frequency !== undefined && !(typeof frequency === "string" && offered.includes(frequency))) {
      return `The frequency of ${item.title} must be one of: ${offered.join(", ")}.`
    }
    if (frequency !== undefined && !item.variant_id) {
      return `${item.title} is no product of the shop, so it cannot be subscribed to.`
    }
  }
  if (subscribes(items) && (!payerId || payerId !== customerId)) {
    return "Sign in before you pay for a subscription, as its renewals use the payment method that is saved in your account."
  }
  return undefined
}
