import { randomUUID } from "node:crypto"

import type { Logger, MedusaContainer } from "@medusajs/framework/types"
import { ContainerRegistrationKeys, Modules } from "@medusajs/framework/utils"

import { RONDO } from "../modules/rondo"
import type RondoService from "../modules/rondo/service"

export function rondoOf(container: MedusaContainer): RondoService {
  return container.resolve<RondoService>(RONDO)
}

export function loggerOf(container: MedusaContainer): Logger {
  return container.resolve(ContainerRegistrationKeys.LOGGER)
}

/** A workflow throws plain objects too. */
export function messageOf(error: unknown): string {
  return (error as { message?: string } | undefined)?.message ?? String(error)
}

/** Reads records across modules. T is what the fields give. */
export async function list<T>(container: MedusaContainer, entity: string, fields: string[], filters: Record<string, unknown>): Promise<T[]> {
  const { data } = await container.resolve(ContainerRegistrationKeys.QUERY).graph({ entity, fields, filters })
  return data as T[]
}

export class Busy extends Error {}

/** How many seconds a lock outlives a process that has died. */
const lockLife = 60

/** Does some work while nobody else does any under the name. It throws Busy if someone else is still at it after `patience` milliseconds. */
export async function alone<T>(container: MedusaContainer, name: string, work: () => Promise<T>, patience = 0): Promise<T> {
  const locking = container.resolve(Modules.LOCKING)
  const [key, ownerId, giveUpAt] = [`rondo:${name}`, randomUUID(), Date.now() + patience]
  const take = () => locking.acquire(key, { ownerId, expire: lockLife }).then(() => true, () => false)
  while (!(await take())) {
    if (Date.now() >= giveUpAt) {
      throw new Busy(`${name} is being worked on`)
    }
    await new Promise((resolve) => setTimeout(resolve, 100))
  }
  const keeper = setInterval(take, (lockLife * 1000) / 4)
  try {
    return await work()
  } finally {
    clearInterval(keeper)
    await locking.release(key, { ownerId })
  }
}
