import type { Identifier, Resource } from "./client"

export interface Line {
  code: string
  quantity: number
  metadata: unknown
}

/** One of Rondo's calls to its gateway. */
export interface Call {
  /** The same on each repeat of the call. */
  key: string
  /** Rondo's id of the order. */
  orderId: string
  orderNumber: string
  /** The payment source's token for an authorization, and for the other operations the id of the Medusa order. */
  token: string
  purpose?: string
  /** Undefined if the order was too large for them to be sent. */
  lines?: Line[]
  shippingAddress?: Resource
  billingAddress?: Resource
  /** These two are a refund's. */
  amount?: number
  reason?: string
}

interface Document {
  data: Resource
  included?: Resource[]
  meta?: { purpose?: string; amount_cents?: number; reason?: string }
}

/** Reads a body whose signature has been checked. */
export function readCall(key: string, body: string): Call {
  const { data, included = [], meta } = JSON.parse(body) as Document
  const related = (from: Resource, name: string): Resource[] =>
    [from.relationships?.[name]?.data ?? []].flat().flatMap((to: Identifier) => included.filter((r) => r.type === to.type && r.id === to.id))
  const [order] = related(data, "order")
  if (!order) {
    throw new Error("the call has no order")
  }
  const lines = related(order, "line_items").map(({ attributes }) => ({ code: String(attributes.sku_code), quantity: Number(attributes.quantity), metadata: attributes.metadata }))
  return {
    key,
    orderId: order.id,
    orderNumber: String(order.attributes.number),
    token: String(data.attributes.payment_source_token ?? data.attributes.token),
    purpose: meta?.purpose,
    lines: lines.length > 0 ? lines : undefined,
    shippingAddress: related(order, "shipping_address")[0],
    billingAddress: related(order, "billing_address")[0],
    amount: meta?.amount_cents,
    reason: meta?.reason || undefined,
  }
}
