import type { BigNumberInput, MedusaContainer } from "@medusajs/framework/types"
import { ContainerRegistrationKeys, getVariantAvailability, Modules } from "@medusajs/framework/utils"
import {
  addShippingMethodToCartWorkflow,
  createCartWorkflow,
  createPaymentCollectionForCartWorkflow,
  listShippingOptionsForCartWithPricingWorkflow,
} from "@medusajs/medusa/core-flows"

import { toMedusa } from "../address"
import { choicesOf } from "../frequency"
import { list, loggerOf, messageOf } from "../medusa/container"
import type { Order } from "../medusa/order"
import { Refusal } from "../rondo/answer"
import type { Call, Line } from "../rondo/call"
import { chooseShipping, type ShippingOption } from "./choice"

export interface Session {
  id: string
  status: string
  data: Record<string, unknown> | null
  payment: { id: string } | null
}

interface Variant {
  id: string
  sku: string | null
  manage_inventory: boolean
  allow_backorder: boolean
}

interface Item {
  variant_id: string
  quantity: number
  metadata: Record<string, unknown>
}

export interface Cart {
  id: string
  created_at: Date
  completed_at: Date | null
  total: BigNumberInput
  items: { requires_shipping: boolean; product: { shipping_profile: { id: string } | null } | null }[]
  payment_collection: { id: string; payment_sessions: Session[] } | null
}

const fields = [
  ..."id created_at completed_at total items.* items.product.shipping_profile.id payment_collection.id".split(" "),
  ...["id", "status", "data", "payment.id"].map((field) => `payment_collection.payment_sessions.${field}`),
]

export async function findCart(container: MedusaContainer, id: string): Promise<Cart | undefined> {
  const [cart] = await list<Cart>(container, "cart", fields, { id })
  return cart
}

export async function readCart(container: MedusaContainer, id: string): Promise<Cart> {
  const cart = await findCart(container, id)
  if (!cart) {
    throw new Error(`Medusa has no cart ${id}`)
  }
  return cart
}

/** Medusa links an order to its cart only after making it, so this goes by the mark that the order has from the start. */
export async function orderOfCart(container: MedusaContainer, cart: Cart, customerId: string): Promise<Pick<Order, "id" | "canceled_at"> | undefined> {
  type Marked = Pick<Order, "id" | "canceled_at"> & { metadata: Record<string, unknown> | null }
  const since = new Date(new Date(cart.created_at).getTime() - 60_000)
  const orders = await list<Marked>(container, "order", ["id", "canceled_at", "metadata"], { customer_id: customerId, created_at: { $gte: since } })
  return orders.find((order) => order.metadata?.rondo_cart_id === cart.id)
}

/** Makes a renewal's cart, at today's prices, in the region and the sales channel of its checkout. */
export async function makeCart(container: MedusaContainer, call: Call, checkout: Order): Promise<Cart> {
  if (!call.lines || !checkout.region) {
    throw new Refusal("not_available", call.lines ? "The customer's region is no longer in the shop" : "The order has too many lines")
  }
  const { result } = await createCartWorkflow(container).run({
    input: {
      region_id: checkout.region.id,
      currency_code: checkout.currency_code,
      sales_channel_id: checkout.sales_channel_id,
      customer_id: checkout.customer_id,
      locale: checkout.locale ?? undefined,
      shipping_address: await shippingAddressOf(container, call, checkout),
      billing_address: toMedusa(call.billingAddress, checkout.billing_address),
      items: await itemsOf(container, call.lines, checkout.sales_channel_id),
    },
  })
  try {
    await container.resolve(Modules.CART).updateCarts(result.id, { metadata: { rondo_cart_id: result.id, rondo_order_number: call.orderNumber } })
    await addShipping(container, await readCart(container, result.id), checkout)
    await createPaymentCollectionForCartWorkflow(container).run({ input: { cart_id: result.id } })
    return await readCart(container, result.id)
  } catch (error) {
    await dropCart(container, result.id)
    throw error
  }
}

/** Medusa refuses a country outside a cart's region only when the cart is edited, and would put no tax on it. */
async function shippingAddressOf(container: MedusaContainer, call: Call, checkout: Order): Promise<Record<string, string | undefined> | undefined> {
  const taxed = await list<{ province_code: string }>(container, "tax_region", ["province_code"], { province_code: { $ne: null } })
  const address = toMedusa(call.shippingAddress, checkout.shipping_address, taxed.map(({ province_code }) => province_code.toLowerCase()))
  const [region] = await list<{ countries: { iso_2: string }[] }>(container, "region", ["countries.iso_2"], { id: checkout.region?.id })
  if (address?.country_code && !region?.countries.some(({ iso_2 }) => iso_2 === address.country_code)) {
    throw new Refusal("not_available", "The address is outside the subscription's region")
  }
  return address
}

/** A line's code is a variant's id. One that the merchant has added in Rondo may be its SKU. */
async function itemsOf(container: MedusaContainer, lines: Line[], salesChannelId: string): Promise<Item[]> {
  const codes = lines.map((line) => line.code)
  const variants = await list<Variant>(container, "variant", ["id", "sku", "manage_inventory", "allow_backorder"], { $or: [{ id: codes }, { sku: codes }] })
  const items = lines.map(({ code, quantity, metadata }) => {
    const variant = variants.find(({ id }) => id === code) ?? variants.find(({ sku }) => sku === code)
    if (!variant) {
      throw new Refusal("not_available", "A product in the order is no longer sold")
    }
    return { variant_id: variant.id, quantity, metadata: choicesOf(metadata) }
  })
  for (const variant of variants) {
    await checkStock(container, variant, items.filter(({ variant_id }) => variant_id === variant.id), salesChannelId)
  }
  return items
}

/** Medusa checks the stock of each line by itself, so this checks several of one variant together. */
async function checkStock(container: MedusaContainer, variant: Variant, items: Item[], sales_channel_id: string): Promise<void> {
  if (items.length < 2 || !variant.manage_inventory || variant.allow_backorder) {
    return
  }
  const stock = await getVariantAvailability(container.resolve(ContainerRegistrationKeys.QUERY), { variant_ids: [variant.id], sales_channel_id })
  if ((stock[variant.id]?.availability ?? 0) < items.reduce((sum, { quantity }) => sum + quantity, 0)) {
    throw new Refusal("out_of_stock", "Some of the order is out of stock")
  }
}

async function addShipping(container: MedusaContainer, cart: Cart, checkout: Order): Promise<void> {
  const profiles = cart.items.filter((item) => item.requires_shipping).map((item) => item.product?.shipping_profile?.id)
  if (profiles.length === 0) {
    return
  }
  const { result } = await listShippingOptionsForCartWithPricingWorkflow(container).run({ input: { cart_id: cart.id } })
  const options = chooseShipping(profiles, result as ShippingOption[], checkout.shipping_methods)
  await addShippingMethodToCartWorkflow(container).run({ input: { cart_id: cart.id, options } })
}

/** Deletes a cart that will not be placed, so that nothing can complete it later, and lets go of any money that it holds. */
export async function dropCart(container: MedusaContainer, id: string): Promise<void> {
  const payments = container.resolve(Modules.PAYMENT)
  const cart = await findCart(container, id)
  await container.resolve(Modules.CART).softDeleteCarts([id])
  for (const session of cart?.payment_collection?.payment_sessions ?? []) {
    await (session.payment ? payments.cancelPayment(session.payment.id) : payments.deletePaymentSession(session.id)).catch((error: unknown) =>
      loggerOf(container).error(`Payment session ${session.id} of a declined renewal could not be cancelled: ${messageOf(error)}`),
    )
  }
}
