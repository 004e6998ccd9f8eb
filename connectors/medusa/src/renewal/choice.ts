import type { BigNumberInput } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"

import type { Order } from "../medusa/order"
import { Refusal } from "../rondo/answer"

export interface ShippingOption {
  id: string
  shipping_profile_id: string
  amount?: BigNumberInput | null
  service_zone?: { fulfillment_set?: { type?: string } }
}

/** For each shipping profile, the option of the checkout while that is offered, and otherwise the cheapest that delivers. */
export function chooseShipping(profiles: (string | undefined)[], offered: ShippingOption[], atCheckout: Order["shipping_methods"]): { id: string; data?: Record<string, unknown> }[] {
  return [...new Set(profiles)].map((profile) => {
    const priced = offered.filter((option) => option.shipping_profile_id === profile && option.amount !== undefined && option.amount !== null)
    const same = atCheckout.find((method) => priced.some(({ id }) => id === method.shipping_option_id))
    if (same?.shipping_option_id) {
      return { id: same.shipping_option_id, data: same.data ?? undefined }
    }
    const delivering = priced.filter((option) => option.service_zone?.fulfillment_set?.type !== "pickup")
    const [cheapest] = delivering.sort((a, b) => MathBN.sub(a.amount ?? 0, b.amount ?? 0).toNumber())
    if (!cheapest) {
      throw new Refusal("not_available", "The shop does not deliver to this address")
    }
    return { id: cheapest.id }
  })
}

export interface SavedMethod {
  providerId: string
  id: string
}

/** The method that the customer has named, else the checkout's, else the first. It is always one of those that they have saved. */
export function chooseMethod(saved: SavedMethod[], named: unknown, atCheckout: Record<string, unknown> | null | undefined): SavedMethod {
  const used = atCheckout?.payment_method
  const usedId = typeof used === "object" ? (used as { id?: unknown } | null)?.id : used
  const method = saved.find(({ id }) => id === named) ?? saved.find(({ id }) => id === usedId) ?? saved[0]
  if (!method) {
    throw new Refusal("no_saved_method", "There is no saved payment method in your account")
  }
  return method
}

/** Reads a payment session's decline. Stripe's codes are those that Rondo knows. It is undefined for any other status. */
export function declineOf(status: string, data: Record<string, unknown> | null): Refusal | undefined {
  const why = data?.last_payment_error as { code?: string; decline_code?: string; message?: string } | null | undefined
  switch (status) {
    case "requires_more":
      return new Refusal("authentication_required", "The bank wants the payment to be confirmed")
    case "error":
    case "canceled":
      return new Refusal(why?.decline_code ?? why?.code ?? "card_declined", why?.message ?? "The payment was declined")
    default:
      return undefined
  }
}
