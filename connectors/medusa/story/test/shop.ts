// oxlint-disable typescript/no-explicit-any -- The story reads two APIs' JSON as a storefront would.
import { admin, type Servers } from "./servers"

export type Json = any

async function send(url: string, method: string, headers: Record<string, string>, body?: object): Promise<Json> {
  const response = await fetch(url, { method, headers: { "Content-Type": "application/json", ...headers }, body: body && JSON.stringify(body) })
  const text = await response.text()
  if (!response.ok) {
    throw new Error(`${method} ${new URL(url).pathname}: ${response.status} ${text}`)
  }
  return JSON.parse(text)
}

const bearer = (token?: string): Record<string, string> => (token ? { Authorization: `Bearer ${token}` } : {})

export interface Shopper {
  email: string
  token?: string
}

/** Shop is a coffee shop in Medusa, with 8.25% tax and $5.00 postage, and the Rondo beside it. It uses only their APIs. */
export class Shop {
  private medusaToken = ""
  private rondoToken = ""
  private key = ""
  private regionId = ""
  private postId = ""
  private locationId = ""
  private product: Json

  constructor(private readonly servers: Servers) {}

  admin(path: string, body?: object): Promise<Json> {
    return send(`${this.servers.medusaUrl}/admin/${path}`, body ? "POST" : "GET", bearer(this.medusaToken), body)
  }

  store(who: Shopper, path: string, body?: object): Promise<Json> {
    return send(`${this.servers.medusaUrl}/store/${path}`, body ? "POST" : "GET", { ...bearer(who.token), "x-publishable-api-key": this.key }, body)
  }

  /** Lists Rondo's records, each as its attributes with its id. */
  async rondo(path: string): Promise<Json[]> {
    const { data } = await send(`${this.servers.rondoUrl}/api/${path}${path.includes("?") ? "&" : "?"}page[size]=200`, "GET", bearer(this.rondoToken))
    return data.map(({ id, attributes }: Json) => ({ id, ...attributes }))
  }

  change(type: string, id: string, attributes: object): Promise<Json> {
    const headers = { ...bearer(this.rondoToken), "Content-Type": "application/vnd.api+json" }
    return send(`${this.servers.rondoUrl}/api/${type === "clocks" ? "clock" : `${type}/${id}`}`, "PATCH", headers, { data: { type, id, attributes } })
  }

  setClock(now: string): Promise<Json> {
    return this.change("clocks", "clock", { now })
  }

  async open(): Promise<void> {
    const grant = { grant_type: "client_credentials", client_id: admin.clientId, client_secret: admin.clientSecret }
    this.rondoToken = (await send(`${this.servers.rondoUrl}/oauth/token`, "POST", {}, grant)).access_token
    this.medusaToken = (await send(`${this.servers.medusaUrl}/auth/user/emailpass`, "POST", {}, { email: admin.email, password: admin.password })).token
    const { sales_channel } = await this.admin("sales-channels", { name: "Web" })
    const { api_key } = await this.admin("api-keys", { title: "Web", type: "publishable" })
    await this.admin(`api-keys/${api_key.id}/sales-channels`, { add: [sales_channel.id] })
    this.key = api_key.token
    const region = { name: "United States", currency_code: "usd", countries: ["us"], payment_providers: ["pp_cards_bank", "pp_system_default"] }
    this.regionId = (await this.admin("regions", region)).region.id
    await this.admin("tax-regions", { country_code: "us", provider_id: "tp_system", default_tax_rate: { name: "Sales tax", code: "sales", rate: 8.25 } })
    const profileId = await this.openWarehouse(sales_channel.id)
    const beans = { title: "500 g", sku: "BEANS", manage_inventory: true, options: { Size: "500 g" }, prices: [{ currency_code: "usd", amount: 15 }] }
    const product = { title: "House roast", status: "published", shipping_profile_id: profileId, sales_channels: [{ id: sales_channel.id }] }
    this.product = (await this.admin("products", { ...product, options: [{ title: "Size", values: ["500 g"] }], variants: [beans] })).product
    await this.admin(`inventory-items/${(await this.stock()).id}/location-levels`, { location_id: this.locationId, stocked_quantity: 100 })
  }

  private async openWarehouse(channelId: string): Promise<string> {
    this.locationId = (await this.admin("stock-locations", { name: "Warehouse" })).stock_location.id
    const location = `stock-locations/${this.locationId}`
    await this.admin(`${location}/sales-channels`, { add: [channelId] })
    await this.admin(`${location}/fulfillment-providers`, { add: ["manual_manual"] })
    const { stock_location } = await this.admin(`${location}/fulfillment-sets?fields=*fulfillment_sets`, { name: "Delivery", type: "shipping" })
    const zone = { name: "United States", geo_zones: [{ type: "country", country_code: "us" }] }
    const { fulfillment_set } = await this.admin(`fulfillment-sets/${stock_location.fulfillment_sets[0].id}/service-zones`, zone)
    const { shipping_profile } = await this.admin("shipping-profiles", { name: "Parcels", type: "default" })
    const { shipping_option } = await this.admin("shipping-options", {
      name: "Post",
      service_zone_id: fulfillment_set.service_zones[0].id,
      shipping_profile_id: shipping_profile.id,
      provider_id: "manual_manual",
      price_type: "flat",
      type: { label: "Post", code: "post", description: "By post" },
      prices: [{ currency_code: "usd", amount: 5 }],
    })
    this.postId = shipping_option.id
    return shipping_profile.id
  }

  async stock(): Promise<Json> {
    return (await this.admin("inventory-items?sku=BEANS")).inventory_items[0]
  }

  async setStock(stocked_quantity: number): Promise<void> {
    await this.admin(`inventory-items/${(await this.stock()).id}/location-levels/${this.locationId}`, { stocked_quantity })
  }

  async setPrice(amount: number): Promise<void> {
    await this.admin(`products/${this.product.id}/variants/${this.product.variants[0].id}`, { prices: [{ currency_code: "usd", amount }] })
  }

  async register(email: string): Promise<Shopper> {
    const signIn = async (path: string) => ({ email, token: (await send(`${this.servers.medusaUrl}/auth/customer/${path}`, "POST", {}, { email, password: admin.password })).token })
    await this.store(await signIn("emailpass/register"), "customers", { email })
    return signIn("emailpass")
  }

  /** Buys two bags, or one of each of some grinds, and returns the order's id. */
  async checkOut(who: Shopper, frequency: string, { provider_id = "pp_cards_bank", grinds = ["filter"], promo_codes = [] as string[] } = {}): Promise<string> {
    const address = { first_name: "Ada", last_name: "Byron", address_1: "1 Harbour Street", city: "Oakland", province: "us-ca", postal_code: "94607", country_code: "us" }
    const items = grinds.map((grind) => ({ variant_id: this.product.variants[0].id, quantity: 2 / grinds.length, metadata: { frequency, grind } }))
    const { cart } = await this.store(who, "carts", { region_id: this.regionId, email: who.email, shipping_address: address, billing_address: address, items })
    await this.store(who, `carts/${cart.id}/shipping-methods`, { option_id: this.postId })
    if (promo_codes.length > 0) {
      await this.store(who, `carts/${cart.id}/promotions`, { promo_codes })
    }
    const { payment_collection } = await this.store(who, "payment-collections", { cart_id: cart.id })
    const data = { payment_method: `card of ${who.email}`, setup_future_usage: "off_session" }
    await this.store(who, `payment-collections/${payment_collection.id}/payment-sessions`, { provider_id, data })
    return (await this.store(who, `carts/${cart.id}/complete`, {})).order.id
  }

  /** Medusa's orders, oldest first. */
  async orders(): Promise<Json[]> {
    const fields = "id,status,display_id,payment_status,total,original_total,tax_total,*shipping_address,*items,*payment_collections.payments,*payment_collections.payments.refunds"
    return (await this.admin(`orders?order=display_id&limit=100&fields=${fields}`)).orders
  }
}
