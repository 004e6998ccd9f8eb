import type { BigNumberInput, ConfirmVariantInventoryWorkflowInputDTO, MedusaContainer } from "@medusajs/framework/types"
import { ContainerRegistrationKeys, MedusaError, Modules, OrderWorkflowEvents } from "@medusajs/framework/utils"
import { createWorkflow, WorkflowResponse } from "@medusajs/framework/workflows-sdk"
import { cancelOrderWorkflow, confirmVariantInventoryWorkflow, reserveInventoryStep } from "@medusajs/medusa/core-flows"

import { list } from "../medusa/container"
import type { Cart } from "./cart"

const reserveStock = createWorkflow("rondo-reserve-stock", (input: ConfirmVariantInventoryWorkflowInputDTO) => {
  const wanted = confirmVariantInventoryWorkflow.runAsStep({ input })
  return new WorkflowResponse(reserveInventoryStep(wanted))
})

interface Unfinished {
  sales_channel_id: string
  fulfillments: { id: string }[] | null
  items: { id: string; variant_id: string; quantity: BigNumberInput; variant: ConfirmVariantInventoryWorkflowInputDTO["variants"][number] }[]
}

const stockFields = ["id", "manage_inventory", "allow_backorder", "inventory_items.inventory_item_id", "inventory_items.required_quantity"].concat(
  ["*", "stock_locations.id", "stock_locations.sales_channels.id"].map((field) => `inventory_items.inventory.location_levels.${field}`),
)

/**
 * Does what is left of completing a cart whose order exists. Medusa makes the order first, and its links, its reservations and
 * its event in steps of their own, so a crash can leave out any of them. Whether the event went out cannot be told, so it goes again.
 */
export async function finishOrder(container: MedusaContainer, cart: Cart, orderId: string): Promise<void> {
  const order = { [Modules.ORDER]: { order_id: orderId } }
  await container.resolve(ContainerRegistrationKeys.LINK).create([
    { ...order, [Modules.CART]: { cart_id: cart.id } },
    ...(cart.payment_collection ? [{ ...order, [Modules.PAYMENT]: { payment_collection_id: cart.payment_collection.id } }] : []),
  ])
  if (!cart.completed_at) {
    await container.resolve(Modules.CART).updateCarts(cart.id, { completed_at: new Date() })
  }
  await reserve(container, orderId).catch(async (error: { code?: string }) => {
    if (error.code === MedusaError.Codes.INSUFFICIENT_INVENTORY) {
      await cancelOrderWorkflow(container).run({ input: { order_id: orderId } })
      throw error
    }
    throw new Error(`order ${orderId} stands, and its stock could not be reserved`, { cause: error })
  })
  await container.resolve(Modules.EVENT_BUS).emit({ name: OrderWorkflowEvents.PLACED, data: { id: orderId } })
}

async function reserve(container: MedusaContainer, orderId: string): Promise<void> {
  const fields = ["sales_channel_id", "fulfillments.id", "items.*", ...stockFields.map((field) => `items.variant.${field}`)]
  const [order] = await list<Unfinished>(container, "order", fields, { id: orderId })
  if (!order || order.fulfillments?.length) {
    return
  }
  const reserved = await container.resolve(Modules.INVENTORY).listReservationItems({ line_item_id: order.items.map(({ id }) => id) })
  if (reserved.length === 0) {
    const items = order.items.map(({ id, variant_id, quantity }) => ({ id, variant_id, quantity }))
    await reserveStock(container).run({ input: { sales_channel_id: order.sales_channel_id, variants: order.items.map(({ variant }) => variant), items } })
  }
}
