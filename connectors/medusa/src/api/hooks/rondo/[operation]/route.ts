import type { MedusaRequest, MedusaResponse } from "@medusajs/framework/http"

import { answerOnce } from "../../../../gateway/once"
import { loggerOf, messageOf } from "../../../../medusa/container"
import { shopOf } from "../../../../medusa/shop"
import { readCall } from "../../../../rondo/call"
import { operations } from "../../../../rondo/setup"
import { isSigned } from "../../../../rondo/signature"
import { follow } from "../../../../sync/order"

/** Rondo's bodies stay under a megabyte. */
const largestBody = 2 << 20
/** Rondo has usually recorded an answer after this long. */
const recordedAfter = 1000

/** Rondo's gateway. Nothing is read from a call before its signature has been checked. */
export async function POST(req: MedusaRequest, res: MedusaResponse): Promise<void> {
  const operation = operations.find((name) => name === req.params.operation)
  try {
    const body = await bodyOf(req)
    if (!operation || body === undefined) {
      res.sendStatus(operation ? 413 : 404)
    } else if (await isFromRondo(req, body)) {
      const answer = await answerOnce(req.scope, operation, readCall(String(req.headers["webhook-id"]), body))
      res.status(answer.success ? 200 : 422).json(answer)
      if (operation === "authorize" && answer.success) {
        setTimeout(() => void follow(req.scope, answer.data.transaction_token).catch(() => undefined), recordedAfter) // The sweep does it otherwise.
      }
    } else {
      res.status(401).json({ message: "The signature is wrong, or more than five minutes old." })
    }
  } catch (error) {
    loggerOf(req.scope).warn(`Rondo's call to ${operation} has no answer yet, and will come again: ${messageOf(error)}`)
    res.status(502).json({ message: "Ask again with the same key." })
  }
}

/** The secret may have been replaced, so it is read again after a wrong signature, though not at every stranger's call. */
async function isFromRondo(req: MedusaRequest, body: string): Promise<boolean> {
  for (const fresherThan of [Infinity, 10_000]) {
    const { gateway } = await shopOf(req.scope, fresherThan)
    if (isSigned(String(gateway.attributes.shared_secret), body, req.headers)) {
      return true
    }
  }
  return false
}

async function bodyOf(req: MedusaRequest): Promise<string | undefined> {
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of req as AsyncIterable<Buffer>) {
    size += chunk.length
    if (size <= largestBody) {
      chunks.push(chunk)
    }
  }
  return size <= largestBody ? Buffer.concat(chunks).toString() : undefined
}
