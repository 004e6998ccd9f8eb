// A product page with no code of its own: the elements in public/drop-in.html do it all.
import { defineCustomElements } from '@commercelayer/drop-in.js/dist/loader'
import { credentials } from './rondo'

Object.assign(window, { commercelayerConfig: credentials })
defineCustomElements()
