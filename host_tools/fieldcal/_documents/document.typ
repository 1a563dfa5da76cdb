// Lays out the blocks of blocks.py. Every word comes from the data, as a string.
#let doc = json(bytes(sys.inputs.document))
#let chinese = doc.language == "zh"

#let ink = rgb("#17365d")
#let warning = rgb("#b3261e")
#let grey = luma(90)
#let tint = rgb("#eef2f7")
#let rule = 0.4pt + luma(140)

// The font has one weight.
#let heavy(body, fill: ink) = text(fill: fill, stroke: 0.022em + fill, body)

// A word that is wider than its place may break anywhere.
#let long-word = regex("[^\\s\\p{Han}，；：、。（）]{11,}")
#let wrapped(words) = if words.contains(long-word) {
  layout(place => {
    show long-word: word => context {
      let letters = word.text.clusters().map(box).join()
      if measure(letters).width > place.width { letters } else { word }
    }
    words
  })
} else { words }

#let shown(value) = if type(value) == str { wrapped(value) } else if "alert" in value {
  text(fill: warning, wrapped(value.alert))
} else {
  // The half-width form of the hyphen is as long as a minus sign.
  show "-": set text(features: ("hwid",))
  box(value.number)
}

#let symbols = regex("U \\(k=|^[Uk]($| /)")
#let with-symbols(body) = {
  show regex("(?-u:\\b)[Ukuc](?-u:\\b)"): set text(font: "Libertinus Serif", style: "italic", size: 1.17em)
  body
}

#set document(title: doc.title + " " + doc.identity, author: doc.author)
#set text(font: ("Noto Sans CJK SC", "Libertinus Serif"), size: 9.5pt, lang: doc.language, hyphenate: false)
#set text(region: "cn") if chinese
#set text(cjk-latin-spacing: none, ligatures: false, overhang: false)
#set par(leading: 0.6em, spacing: 0.9em)
#set block(spacing: 1em)
#set enum(numbering: "1)", spacing: 0.75em)
#set page(
  paper: "a4",
  margin: (x: 19mm, top: if doc.identity.len() > 100 { 38mm } else { 30mm }, bottom: 22mm),
  header-ascent: 6mm,
  header: context {
    set text(size: 8.5pt)
    let pages = doc.page.replace("{page}", str(here().page())).replace("{pages}", str(counter(page).final().first()))
    if doc.notes != () { block(below: 2.5mm, width: 100%, align(center, text(fill: warning, doc.notes.join("\n")))) }
    block(stroke: (bottom: 0.6pt + ink), inset: (bottom: 2mm), grid(
      columns: (1fr, auto),
      column-gutter: 8mm,
      align: bottom,
      text(size: if doc.identity.len() > 100 { 6pt } else { 1em }, wrapped(doc.identity)), pages,
    ))
  },
  footer: text(size: 7pt, fill: grey, doc.footer),
  foreground: if doc.marks != () {
    rotate(-35deg, text(size: 64pt, fill: warning.transparentize(92%), tracking: 4pt, doc.marks.join("\n")))
  },
)

#set heading(numbering: (..n) => if n.pos().len() == 1 { numbering(if chinese { "一、" } else { "1" }, ..n) })
#show heading: it => block(above: 1.7em, below: 0.85em, sticky: true, {
  set text(size: if it.level == 1 { 11pt } else { 9.5pt })
  heavy(if it.level == 1 { counter(heading).display(it.numbering) + if not chinese { h(0.7em) } } + it.body)
})

#for file in doc.attachments {
  pdf.attach(file.name, bytes(file.contents), mime-type: file.media_type, relationship: file.relationship, description: file.description)
}

#let picture(it, width, height) = if it != none {
  image(bytes(it.svg), format: "svg", width: calc.min(width, height * it.aspect))
}

#let signature-lines(roles, pictures: ()) = grid(
  columns: (1fr,) * roles.len(),
  column-gutter: 9mm,
  row-gutter: 2mm,
  ..roles.map(((role, _)) => text(fill: grey, role)),
  ..range(roles.len()).map(index => block(width: 100%, height: 3em, stroke: (bottom: 0.5pt), context {
    place(bottom, dy: -0.2em, picture(pictures.at(index, default: none), 42mm, 3em.to-absolute()))
  })),
  ..roles.map(((_, name)) => text(size: 0.85em, shown(name))),
)

#let ruled(pairs) = grid(
  columns: (if chinese { 8em } else { 11em }, 1fr),
  inset: (top: 1.25em, bottom: 0.55em),
  align: bottom,
  stroke: (x, _) => if x == 1 { (bottom: rule) },
  ..pairs.map(((label, value)) => (text(fill: grey, label), shown(value))).flatten(),
)

#let letterhead(it) = {
  if it.logo != none or it.accreditation_mark != none or it.accreditation != "" {
    let accreditation = (picture(it.accreditation_mark, 50mm, 16mm), text(size: 0.75em, wrapped(it.accreditation)))
    block(below: 1.8em, grid(
      columns: (1fr, auto),
      align: (left + top, center + top),
      picture(it.logo, 65mm, 16mm),
      box(width: if it.accreditation.len() > 45 { 60mm } else { auto }, stack(spacing: 1.5mm, ..accreditation.filter(part => part != none))),
    ))
  }
  align(center, if type(it.laboratory) == str {
    text(size: if it.laboratory.len() > 150 { 1.1em } else { 1.5em }, heavy(wrapped(it.laboratory)))
  } else { text(size: 1.5em, shown(it.laboratory)) })
}

#let cover-parts(it) = (
  letterhead(it),
  align(center, {
    block(text(size: if chinese { 3.2em } else { 2.7em }, tracking: if chinese { 0.3em } else { 0em }, heavy(it.title)))
    if it.subtitle != "" { block(above: 1.4em, text(fill: ink, tracking: 0.2em, it.subtitle)) }
    let (label, number) = it.number
    block(above: 2.2em, if type(number) == str { wrapped(label + number) } else { label + shown(number) })
    if it.amendment != "" {
      block(above: 1.2em, stroke: 0.6pt + ink, inset: 0.7em, align(left, text(size: 0.9em, wrapped(it.amendment))))
    }
  }),
  pad(x: 2.4em, ruled(it.pairs)),
  pad(x: 2.4em, {
    signature-lines(it.roles, pictures: it.signatures)
    grid(
      columns: (2fr, 1fr),
      align: (left, center + horizon),
      ruled(it.dates),
      if it.seal_picture == none { text(size: 0.85em, fill: luma(130), it.seal) } else { picture(it.seal_picture, 42mm, 34mm) },
    )
  }),
  block(width: 100%, stroke: (top: 0.6pt + ink), inset: (top: 0.8em), text(size: 0.82em, {
    grid(columns: (auto, 1fr), column-gutter: 1mm, row-gutter: 0.7em, ..it.address.flatten().map(shown))
    wrapped(it.statements.join("\n"))
  })),
)

// Long names get smaller type, so that the cover stays one page.
#let cover(it) = page(layout(room => {
  let parts = cover-parts(it)
  let laid-out(size, gap) = text(size: size, stack(..parts.map(part => (gap, 1.2em, block(width: 100%, part))).flatten()))
  let fits(size) = measure(laid-out(size, 0pt), width: room.width).height <= room.height
  let size = (10.5pt, 9.5pt, 8.5pt, 7.5pt, 6.5pt, 5.5pt).find(fits)
  block(height: room.height, laid-out(if size == none { 5pt } else { size }, 1fr))
}))

#let fields(it) = block(breakable: json.encode(it.pairs).len() > 1500, {
  set text(size: 9pt)
  let cells = it.pairs.map(((label, value)) => (table.cell(fill: tint, label), shown(value))).flatten()
  if calc.rem(it.pairs.len(), it.across) != 0 { cells.at(-1) = table.cell(colspan: 3, cells.last()) }
  table(columns: (33mm, 1fr) * it.across, stroke: rule, inset: (x: 5pt, y: 5pt), align: horizon, ..cells)
})

#let data-table(it) = block(breakable: not it.together or it.cells.any(cell => cell.long), above: if it.caption == "" { 1em } else { 1.2em }, {
  set text(size: 8.5pt * calc.min(1, 104 / it.widths.sum()))
  let widths = it.widths.map(width => width * 1fr) + if it.roles != () { (0pt,) }
  let caption = if it.caption != "" {
    let title = text(size: 9.5pt, heavy(wrapped(it.caption)))
    (table.cell(colspan: widths.len(), stroke: none, align: left, inset: (x: 0pt, top: 1pt, bottom: 6pt), title),)
  }
  let headings = it.header.enumerate(start: 1).map(((place, name)) => table.cell(
    colspan: if place == it.header.len() { it.widths.len() - place + 1 } else { 1 },
    fill: tint,
    stroke: rule,
    inset: (y: 4.5pt),
    with-symbols(shown(name)),
  ))
  // No page breaks within a cell, so one in the column of no width ties the signatures to the last row.
  let (tie, signatures) = ((), ())
  if it.roles != () {
    let (across, top) = (it.widths.len(), if it.caption == "" { 1 } else { 2 })
    let unseen = table.cell.with(x: across, stroke: none, inset: 0pt)
    let last = top + it.height - 1
    tie = (..range(top, last).map(y => unseen(y: y)[]), unseen(y: last, rowspan: 2, breakable: false)[])
    let place = table.cell.with(colspan: across, stroke: (x: none, bottom: none), align: left, inset: (x: 0pt, top: 10mm))
    signatures = (place(text(size: 9.5pt, signature-lines(it.roles))),)
  }
  table(
    columns: widths,
    stroke: rule,
    inset: (x: 3.5pt, y: if it.dense { 3.4pt } else { 4.5pt }),
    align: center + horizon,
    table.header(..caption, ..headings),
    ..tie,
    ..it.cells.map(cell => table.cell(
      rowspan: cell.rows,
      breakable: cell.long or cell.rows > 30,
      stroke: if cell.opens { (top: 0.8pt + luma(70)) } else { (:) },
      align: if cell.left { left + horizon } else { auto },
      if type(cell.value) == str and cell.value.contains(symbols) { with-symbols(cell.value) } else { shown(cell.value) },
    )),
    ..signatures,
  )
})

#let plot(it) = block(breakable: false, width: 100%, above: 1.3em, {
  set text(size: 7.5pt)
  let (width, height) = (150mm, 42mm)
  let at(x, y) = (x * width, (1 - y) * height)
  let segment(from, to, stroke) = place(line(start: at(..from), end: at(..to), stroke: stroke))
  let centred(x, y, body) = place(dx: x - 20mm, dy: y - 5mm, box(width: 40mm, height: 10mm, align(center + horizon, body)))
  let colour(series) = if series.hollow { luma(100) } else { ink }
  let mark(series) = {
    let paint = (stroke: 0.7pt + colour(series), fill: if series.hollow { white } else { ink })
    if series.stroke == "" { circle(radius: 1.9pt, ..paint) } else {
      let (tip, base) = if series.stroke == "up" { (0pt, 4.2pt) } else { (4.2pt, 0pt) }
      polygon((0pt, base), (2.4pt, tip), (4.8pt, base), ..paint)
    }
  }
  let joining(series) = (paint: colour(series), thickness: 0.4pt, dash: if series.stroke == "down" { "densely-dashed" })
  let band = 4pt + warning.transparentize(75%)
  let dashed = (paint: warning, thickness: 0.8pt, dash: "dashed")
  pad(left: 20mm, {
    let keys = it.series.map(series => box(box(baseline: -0.8pt, mark(series)) + h(4pt) + series.name))
    if it.limits != () { keys.push(box(box(baseline: -2.5pt, line(length: 16pt, stroke: dashed)) + h(4pt) + it.tolerance)) }
    if it.failures != () { keys.push(box(box(baseline: -2.5pt, line(length: 8pt, stroke: band)) + h(4pt) + it.failure)) }
    block(width: width, below: 2mm, grid(
      columns: (auto, 1fr),
      column-gutter: 4mm,
      align: (left + bottom, right),
      it.caption, (..keys, box(with-symbols(it.bars))).join(h(12pt, weak: true)),
    ))
    block(width: width, height: height, {
      for (x, label) in it.x.ticks {
        segment((x, 0), (x, 1), 0.3pt + luma(220))
        centred(x * width, height + 3mm, shown((number: label)))
      }
      for (y, label) in it.y.ticks {
        segment((0, y), (1, y), if y == 0.5 { 0.5pt + luma(110) } else { 0.3pt + luma(220) })
        place(dx: -21.5mm, dy: (1 - y) * height - 2.7pt, box(width: 20mm, align(right, shown((number: label)))))
      }
      place(rect(width: width, height: height, stroke: rule))
      centred(width / 2, height + 7.5mm, it.x.label)
      centred(-16mm, height / 2, rotate(-90deg, it.y.label))
      for x in it.failures { segment((x, 0), (x, 1), band) }
      for limit in it.limits {
        place(curve(stroke: dashed, curve.move(at(..limit.first())), ..limit.map(point => curve.line(at(..point)))))
      }
      for series in it.series {
        for (from, to) in series.marks.windows(2) { segment(from.slice(0, 2), to.slice(0, 2), joining(series)) }
        for (x, y, low, high) in series.marks {
          let stroke = 0.7pt + colour(series)
          segment((x, low), (x, high), stroke)
          for end in (low, high) { segment((x - 0.005, end), (x + 0.005, end), stroke) }
          centred(..at(x, y), mark(series))
        }
      }
    })
    v(10mm)
  })
})

#for (index, it) in doc.blocks.enumerate() {
  // Neither "End of results" nor the signatures stand alone on a page.
  let is-last = doc.blocks.at(index + 1, default: it).kind in ("End", "Signatures")
  if it.kind == "Cover" { cover(it) } else if it.kind == "Title" {
    if it.new_page { pagebreak(weak: true) }
    block(width: 100%, sticky: true, align(center, text(size: 16pt, tracking: if chinese { 3pt } else { 0pt }, heavy(it.text))))
  } else if it.kind == "Heading" { heading(level: it.level, it.text) } else if it.kind == "Paragraph" {
    block(sticky: is-last, text(size: 9pt, shown(it.text)))
  } else if it.kind == "Listing" {
    block(sticky: is-last, text(size: 8.5pt, with-symbols(enum(..it.items.map(shown)))))
  } else if it.kind == "Fields" { fields(it) } else if it.kind == "Table" { data-table(it) } else if it.kind == "Plot" {
    plot(it.drawing)
  } else if it.kind == "Signatures" { block(above: 10mm, breakable: false, signature-lines(it.roles)) } else {
    let dash = line(length: 100%, stroke: rule)
    block(above: 6mm, grid(columns: (1fr, auto, 1fr), column-gutter: 4mm, align: horizon, dash, it.text, dash))
  }
}
