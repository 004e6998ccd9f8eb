import { Module } from "@medusajs/framework/utils"

import RondoService from "./service"

export const RONDO = "rondo"

export default Module(RONDO, { service: RondoService })
