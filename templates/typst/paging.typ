{# `#show: paged` fills the pages of what follows. Typst still makes every break: this only makes room before them. #}
// The first layout measures each block. From those heights comes a plan, which later layouts read back unchanged.
#let tightest = 0.72  // of the space between blocks
#let tolerable = 0.07  // of a page left empty, before it is worth setting it tighter
#let scant = 0.4  // of a last page filled, below which the pages before it try to take it in
#let least-part = 96pt  // of a table that may break, for it to start on a page

#let (sequence, space) = ([].func(), [ ].func())
#let flattened(it) = () + for child in it.children { if child.func() == sequence { flattened(child) } else { (child,) } }

// Each block at the top level, with whatever else precedes it; and what follows the last.
#let gathered(body) = {
  let (units, before, give, fresh, em) = ((), none, none, false, text.size)
  for it in flattened([#body ]) {
    let kind = it.func()
    if kind == block {
      let (above, below) = (it.at("above", default: 0.85em), it.at("below", default: 0.85em))
      units.push((it: [#it<block>], before: before, fresh: fresh, give: give, sticky: it.at("sticky", default: false),
        above: if type(above) == length { above.abs + above.em * em } else { em },
        below: if type(below) == length { below.abs + below.em * em } else { em }))
      (before, give, fresh) = (none, none, false)
    } else if kind == metadata and it.at("label", default: none) == <give> {
      give = it.value
    } else if before != none or kind != space and kind != parbreak {
      (before, fresh) = (before + it, fresh or kind == pagebreak)
    }
  }
  (units, before)
}

// From each block's place to the next one's, or to the foot of the last on a page. Laying one out again is slow, so
// that is kept for a block that breaks.
#let foot = [#place(none)<foot>]
#let measured(units, places, feet, width) = for (i, unit) in units.enumerate() {
  let (at, next) = (places.at(i), places.at(i + 1, default: (page: none)))
  if next.page == at.page { (next.y - at.y - calc.max(unit.below, units.at(i + 1).above),) } else {
    let end = feet.at(i).location().position()
    (if end.page == at.page { end.y - at.y } else { measure(unit.it, width: width).height },)
  }
}

// Blocks that stick together: their height, and by how much it can shrink. A forced break starts a new run of them.
#let grouped(units, heights) = {
  let (runs, groups, open, below) = ((), (), none, 0pt)
  for (i, (unit, height)) in units.zip(heights).enumerate() {
    let gap = calc.max(below, unit.above)
    let give = if unit.give == none { 0pt } else { unit.give.height * (1 - unit.give.least) }
    if open == none {
      if unit.fresh and groups != () { runs.push(groups); groups = () }
      open = (blocks: (i,), gap: gap, height: height, give: give, floats: unit.give != none and not unit.sticky,
        heads: unit.above >= if unit.sticky { 12pt } else { 19pt }, figure: false)
    } else {
      open += (blocks: open.blocks + (i,), height: open.height + gap + height, give: open.give + give + gap * (1 - tightest))
    }
    open.figure = open.figure or unit.give != none
    if not unit.sticky or i + 1 == units.len() {
      let parts = height > least-part and unit.it.at("breakable", default: true)
      groups.push(open + (rest: if parts { height - least-part } else { 0pt }))
      open = none
    }
    below = unit.below
  }
  runs + (groups,)
}

// One page, from group `next` on. `start` is what it inherits: a figure held over, or the end of a table.
#let filled(groups, next, start, room, eager) = {
  let (blocks, used, give, held) = (start.blocks, start.height, start.give, none)
  let (squeeze, rest) = (0, 0pt)
  while next < groups.len() {
    let group = groups.at(next)
    if held != none and (group.heads or group.figure) { break }
    let gap = if used == 0pt { 0pt } else { group.gap }
    let (needs, gives) = (used + gap + group.height, give + group.give + gap * (1 - tightest))
    let wanting = eager or room - used > tolerable * room
    if needs > room and held == none and group.rest > 0pt and needs - group.rest <= room {
      (blocks, rest, next) = (blocks + group.blocks, needs - room + least-part / 2, next + 1)
      break
    } else if needs <= room or used == 0pt or wanting and needs - gives + 1pt <= room {
      if needs > room and gives > 0pt { squeeze = calc.min(1, (needs + 1pt - room) / gives) }
      (blocks, used, give, next) = (blocks + group.blocks, needs, gives, next + 1)
    } else if held == none and group.floats and room - used > 2 * tolerable * room {
      (held, next) = (group, next + 1)
    } else { break }
  }
  while rest > room { rest -= room - least-part / 2 }
  let start = if held != none { held } else { (blocks: (), height: rest, give: 0pt) }
  (blocks: blocks, squeeze: squeeze, used: used, next: next, start: start)
}

#let pages-from(groups, page, room, eager) = {
  let pages = ()
  while page.next < groups.len() or page.start.height > 0pt {
    page = filled(groups, page.next, page.start, room, eager)
    pages.push(page)
  }
  pages
}

// The blocks in their order on the page, each with the share of its give that is taken up.
#let planned(groups, room) = {
  let blank = (next: 0, start: (blocks: (), height: 0pt, give: 0pt))
  let pages = pages-from(groups, blank, room, false)
  if pages.last().used < scant * room {
    for back in range(2, calc.min(pages.len(), 5) + 1) {
      let kept = pages.slice(0, -back)
      let tighter = pages-from(groups, kept.last(default: blank), room, true)
      if tighter.len() < back { pages = kept + tighter; break }
    }
  }
  pages.map(page => page.blocks.map(i => (i, page.squeeze))).join()
}

#let margin(side) = {
  let given = if type(page.margin) == dictionary { page.margin.at(side, default: auto) } else { page.margin }
  if given == auto { calc.min(page.width, page.height) * 2.5 / 21 } else { (given + 0% + 0pt).length }
}

#let arranged(units, after, plan) = {
  let below = 0pt
  for (i, squeeze) in if plan == none { range(units.len()).zip((0,) * units.len()) } else { plan } {
    let unit = units.at(i)
    unit.before
    if squeeze > 0 { v(calc.max(below, unit.above) * (1 - squeeze * (1 - tightest)), weak: true) }
    if squeeze == 0 or unit.give == none { unit.it } else {
      show image: scale.with(100% * (1 - squeeze * (1 - unit.give.least)), reflow: true)
      unit.it
    }
    if plan == none { foot }
    below = unit.below
  }
  after
}

#let paged(body) = context {
  let plan = query(<plan>).map(it => it.value).first(default: none)
  let (units, after) = gathered(body)
  let laid-out = if plan == none { query(<block>) } else { () }
  if units != () and laid-out.len() == units.len() {
    let room = (page.height - margin("top") - margin("bottom")).to-absolute()
    let places = for it in laid-out { (it.location().position(),) }
    let heights = measured(units, places, query(<foot>), page.width - margin("left") - margin("right"))
    plan = grouped(units, heights).map(groups => planned(groups, room)).join()
  }
  arranged(units, after, plan)
  if plan != none [#metadata(plan)<plan>]
}
