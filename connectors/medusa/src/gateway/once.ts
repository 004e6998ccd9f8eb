import type { MedusaContainer } from "@medusajs/framework/types"

import { alone, rondoOf } from "../medusa/container"
import type { CallRow } from "../modules/rondo/service"
import { type Answer, Refusal } from "../rondo/answer"
import type { Call } from "../rondo/call"
import type { Operation } from "../rondo/setup"
import { authorize } from "./authorize"
import { cancel, capture, refund } from "./payment"

const handlers: Record<Operation, (container: MedusaContainer, call: Call, row: CallRow) => Promise<Answer>> = { authorize, capture, void: cancel, refund }

/** Acts once for each key, and repeats that answer ever after. A call that was cut off is taken up where it stopped. */
export function answerOnce(container: MedusaContainer, operation: Operation, call: Call): Promise<Answer> {
  const rondo = rondoOf(container)
  return alone(container, `order ${call.orderId}`, async () => {
    const [known] = await rondo.listRondoCalls({ id: call.key })
    const row = known ?? (await rondo.createRondoCalls({ id: call.key, rondo_order_id: call.orderId }))
    if (row.answer) {
      await followRestore(container, row, call)
      return row.answer as Answer
    }
    const answer = await handlers[operation](container, call, row).catch((error: unknown) => {
      if (error instanceof Refusal) {
        return error.answer()
      }
      throw error
    })
    await rondo.updateRondoCalls({ id: row.id, answer })
    return answer
  })
}

/** A Rondo that was restored from a backup comes with the same key for an order that it has made afresh. */
async function followRestore(container: MedusaContainer, row: CallRow, call: Call): Promise<void> {
  const answer = row.answer as Answer
  if (row.cart_id && answer.success && row.rondo_order_id !== call.orderId) {
    await rondoOf(container).updateRondoOrders({ id: answer.data.transaction_token, rondo_order_id: call.orderId, told: null, due_at: new Date() })
  }
}
