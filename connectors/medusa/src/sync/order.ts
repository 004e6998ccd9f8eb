import { randomBytes } from "node:crypto"

import type { MedusaContainer } from "@medusajs/framework/types"
import { MathBN, Modules } from "@medusajs/framework/utils"

import { type Item, subscribes } from "../frequency"
import { alone, Busy, list, loggerOf, messageOf, rondoOf } from "../medusa/container"
import { findOrder, manualProvider, type Order, paymentOf } from "../medusa/order"
import type { OrderRow } from "../modules/rondo/service"
import { copyCheckout, whyNever } from "./checkout"
import { followEmail } from "./customer"
import { NotYet, stateOf, tellNews } from "./news"

/** How many failed tries at a checkout the merchant is spared. */
const flaggedAfter = 3

/** Puts a message where the merchant sees it on the order's page. An empty one takes it away. */
async function flag(container: MedusaContainer, id: string, message: string): Promise<void> {
  await container
    .resolve(Modules.ORDER)
    .updateOrders(id, { metadata: { rondo_error: message } })
    .catch((error: unknown) => loggerOf(container).warn(`Order ${id} could not be given a rondo_error: ${messageOf(error)}`))
}

async function unflag(container: MedusaContainer, order: Order): Promise<void> {
  if (order.metadata?.rondo_error) {
    await flag(container, order.id, "")
  }
}

/** Marks an order as due to be followed, if it has a frequency or is in Rondo. */
export async function notice(container: MedusaContainer, id: string): Promise<boolean> {
  const rondo = rondoOf(container)
  const mark = async () => {
    const [row] = await rondo.listRondoOrders({ id })
    if (row) {
      await rondo.updateRondoOrders({ id, due_at: row.due_at ?? new Date() })
      return true
    }
    const [order] = await list<{ customer_id: string | null; items: Item[] }>(container, "order", ["customer_id", "items.*"], { id })
    if (!order?.customer_id || !subscribes(order.items)) {
      return false
    }
    await rondo.createRondoOrders({ id, customer_id: order.customer_id, token: `medusa_${randomBytes(24).toString("base64url")}`, due_at: new Date() })
    return true
  }
  return alone(container, `follow ${id}`, mark, 60_000)
}

/** Brings Rondo up to date with an order. If that fails, the order stays due, and is tried again within five minutes. */
export async function follow(container: MedusaContainer, id: string): Promise<void> {
  const rondo = rondoOf(container)
  const work = async () => {
    const [row] = await rondo.listRondoOrders({ id })
    if (!row?.due_at) {
      return
    }
    try {
      const order = await findOrder(container, id) // Medusa deletes one whose payment was declined.
      // An order that has been transferred is still paid for by the account that it was placed in.
      const told = order ? await bringUpToDate(container, row, { ...order, customer_id: row.customer_id }) : row.told
      await rondo.updateRondoOrders({ id, told, due_at: null, tries: 0 })
    } catch (error) {
      if (!(error instanceof NotYet)) {
        loggerOf(container).warn(`Rondo is not up to date with order ${id}, and will be told again: ${messageOf(error)}`)
        if (row.token && !row.told && row.tries >= flaggedAfter) {
          await flag(container, id, "This order's subscription is not in Rondo yet. Medusa's log says why.")
        }
      }
      await rondo.updateRondoOrders({ id, tries: row.tries + 1, due_at: new Date(Date.now() + Math.min(2 ** row.tries, 300) * 1000) })
    }
  }
  await alone(container, `follow ${id}`, work).catch((error: unknown) => {
    if (!(error instanceof Busy)) {
      throw error
    }
  })
}

/** Returns how the order stood. That is null for a checkout that Rondo does not have. */
async function bringUpToDate(container: MedusaContainer, row: OrderRow, order: Order): Promise<string | null> {
  const payment = paymentOf(order)
  const state = stateOf(order)
  let rondoOrderId = row.rondo_order_id
  if (row.token && row.told) {
    await followEmail(container, row.customer_id)
  } else if (row.token) {
    if (!rondoOrderId && !(await mayCopy(container, order))) {
      return null
    }
    rondoOrderId = await copyCheckout(container, row, order)
    await unflag(container, order)
  }
  const held = payment && payment.provider_id !== manualProvider && !payment.captured_at && !payment.canceled_at && !order.canceled_at
  const captureNow = Boolean(held && !row.token && !row.told && rondoOf(container).options.capture)
  if (rondoOrderId && state !== row.told) {
    await tellNews(container, order, rondoOrderId, captureNow)
  }
  return state
}

async function mayCopy(container: MedusaContainer, order: Order): Promise<boolean> {
  if (order.canceled_at) {
    await unflag(container, order)
    return false
  }
  if (!paymentOf(order) && MathBN.gt(order.total, 0)) {
    throw new NotYet("its payment is not authorized")
  }
  const why = await whyNever(container, order)
  if (why) {
    loggerOf(container).error(`Order ${order.display_id} has started no subscription in Rondo. ${why}`)
    await flag(container, order.id, `This order has started no subscription. ${why}`)
  }
  return !why
}
