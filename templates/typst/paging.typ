{# `#show: paged` fills the pages of what follows. Typst still makes every break: this only makes room before them. #}
// The first layout measures each block. From those heights comes a plan, which later layouts read back unchanged.
#let tightest = 0.68  // of the space between blocks
#let tolerable = 0.07  // of a page left empty, before it is worth setting it tighter
#let scant = 0.4  // of a last page filled, below which the pages before it try to take it in
#let least-part = 64pt  // of a table that may break, for it to start on a page

#let flattened(it) = if it.func() == [].func() { it.children.map(flattened).flatten() } else { (it,) }

// Each block at the top level, with whatever unseen content precedes it.
#let gathered(body) = {
  let (units, before, give, fresh) = ((), (), none, false)
  for it in flattened(body) {
    let kind = it.func()
    if kind == block {
      let space(side) = it.at(side, default: 0.85em).to-absolute()
      units.push((it: it, before: before.join(), fresh: fresh, give: give, above: space("above"), below: space("below"),
        sticky: it.at("sticky", default: false), breakable: it.at("breakable", default: true)))
      (before, give, fresh) = ((), none, false)
    } else if kind == metadata and it.at("label", default: none) == <give> {
      give = it.value
    } else if before != () or kind not in (parbreak, [ ].func()) {
      fresh = fresh or kind == pagebreak
      before.push(it)
    }
  }
  (units, before.join())
}

// Blocks that stick together: their height, and by how much it can shrink.
#let grouped(units, heights) = {
  let (groups, open, below) = ((), none, 0pt)
  for (i, (unit, height)) in units.zip(heights).enumerate() {
    let gap = calc.max(below, unit.above)
    let give = if unit.give == none { 0pt } else { unit.give.height * (1 - unit.give.least) }
    if open == none {
      open = (blocks: (i,), gap: gap, height: height, give: give, fresh: unit.fresh, floats: unit.give != none,
        heads: unit.above >= if unit.sticky { 12pt } else { 19pt }, figure: false)
    } else {
      open += (blocks: open.blocks + (i,), height: open.height + gap + height, give: open.give + give + gap * (1 - tightest))
    }
    open.figure = open.figure or unit.give != none
    if not unit.sticky or i + 1 == units.len() {
      groups.push(open + (rest: if unit.breakable { calc.max(0pt, height - least-part) } else { 0pt }))
      open = none
    }
    below = unit.below
  }
  groups
}

// One page, from group `next` on. `start` is what it inherits: a figure held over, or the end of a table.
#let filled(groups, next, start, room, eager) = {
  let (blocks, used, give, held) = (start.blocks, start.height, start.give, none)
  let (squeeze, rest) = (0, 0pt)
  while next < groups.len() {
    let group = groups.at(next)
    if used > 0pt and (group.fresh or held != none and (group.heads or group.figure)) { break }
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

#let measured(room) = query(<block>).zip(query(<block-end>)).map(((start, end)) => {
  let (start, end) = (start.location().position(), end.location().position())
  end.y - start.y + (end.page - start.page) * (room - least-part / 2)
})

#let margin(side) = {
  let given = if type(page.margin) == dictionary { page.margin.at(side, default: auto) } else { page.margin }
  if given == auto { calc.min(page.width, page.height) * 2.5 / 21 } else { (given + 0% + 0pt).length }
}

#let paged(body) = context {
  let (units, after) = gathered(body)
  let room = (page.height - margin("top") - margin("bottom")).to-absolute()
  let natural = range(units.len()).map(i => (i, 0))
  let plan = query(<plan>).map(it => it.value).first(default: none)
  if plan == none {
    let heights = measured(room)
    plan = if heights != () and heights.len() == units.len() { planned(grouped(units, heights), room) } else { natural }
  }
  if plan != natural { [#metadata(plan)<plan>] }
  let below = 0pt
  for (i, squeeze) in plan {
    let (it, give, ..unit) = units.at(i)
    unit.before
    if squeeze > 0 { v(calc.max(below, unit.above) * (1 - squeeze * (1 - tightest)), weak: true) }
    if squeeze > 0 and give != none {
      it = { show image: scale.with(100% * (1 - squeeze * (1 - give.least)), reflow: true); it }
    }
    [#block(width: 100%, above: unit.above, below: unit.below, sticky: unit.sticky, breakable: unit.breakable,
      [#it#metadata(none)<block-end>])<block>]
    below = unit.below
  }
  after
}
