import type { InferTypeOf } from "@medusajs/framework/types"
import { MedusaService } from "@medusajs/framework/utils"

import { type Options, readOptions } from "../../options"
import { Client } from "../../rondo/client"
import type { Shop } from "../../rondo/setup"
import { RondoCall } from "./models/rondo-call"
import { RondoPayer } from "./models/rondo-payer"
import { RondoOrder } from "./models/rondo-order"
import { RondoSweep } from "./models/rondo-sweep"

export type OrderRow = InferTypeOf<typeof RondoOrder>
export type CallRow = InferTypeOf<typeof RondoCall>

export default class RondoService extends MedusaService({ RondoOrder, RondoCall, RondoPayer, RondoSweep }) {
  readonly options: Options
  readonly client: Client
  /** What was last read of the plugin's records in Rondo. The gateway's secret is kept nowhere else. */
  readonly known: { shop?: Promise<Shop>; at: number } = { at: 0 }

  constructor(container: object, options: unknown) {
    super(container, options)
    this.options = readOptions(options)
    this.client = new Client(this.options)
  }
}
