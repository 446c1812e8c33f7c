//! The automata as TikZ pictures, placed as the page has drawn them.

use serde::Deserialize;

use super::automata::{AutomataRequest, Automaton, DrawnLabel, Form, Vertex, automata};
use super::latex::{font_note, latex, plain};
use crate::model::drawing::Colour;
use crate::syntax::Reading;

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct TikzRequest {
    of: AutomataRequest,
    /// One for each automaton.
    placements: Vec<Placement>,
}

/// In TeX's points, with y upward.
#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct Placement {
    /// The centre of each location.
    locations: Vec<[f64; 2]>,
    /// For each arrow: the centre of its label, and then the points of its cubic spline.
    arrows: Vec<Vec<[f64; 2]>>,
    /// The top left corner of each label that the author has placed: those of the locations, then those of the arrows.
    #[serde(default)]
    labels: Vec<[f64; 2]>,
    /// For each location, the centre of its caption. Without them, captions stand beneath.
    #[serde(default)]
    captions: Vec<[f64; 2]>,
    /// For each location, where its start arrow begins if it is initial. Without them, such arrows come from the left.
    #[serde(default)]
    starts: Vec<[f64; 2]>,
}

pub fn tikz(text: &str, reading: &Reading, request: &TikzRequest) -> Result<String, String> {
    let automata = automata(text, reading, &request.of)?.automata;
    let fits = |(automaton, placement): (&Automaton, &Placement)| {
        let is_spline = |points: &Vec<_>| points.len() >= 5 && points.len() % 3 == 2;
        placement.locations.len() == automaton.locations.len()
            && placement.arrows.len() == automaton.arrows.len()
            && placement.labels.len() == drawn_labels(automaton).count()
            && [&placement.captions, &placement.starts]
                .iter()
                .all(|own| [0, placement.locations.len()].contains(&own.len()))
            && placement.arrows.iter().all(is_spline)
    };
    let pairs = automata.iter().zip(&request.placements);
    if automata.len() != request.placements.len() || !pairs.clone().all(fits) {
        return Err("the placements do not fit the automata".to_owned());
    }
    let pictures = pairs.map(|(automaton, placement)| picture(automaton, placement));
    let body = pictures.collect::<Vec<_>>().join("\n\\bigskip\n");
    Ok(format!("{PREAMBLE}{}{body}", font_note(&body)))
}

const PREAMBLE: &str = r"% Needs \usepackage{tikz} and \usetikzlibrary{arrows.meta, shapes.misc}
% To fit a wide picture to the page, put it in \resizebox{\linewidth}{!}{...}
";

const STYLES: &str = "x=1pt, y=1pt, >={Stealth[round]}, semithick,
    location/.style={draw, rounded rectangle, minimum height=26pt, minimum width=38pt},
    accepting/.style={double, double distance=1.5pt},
    note/.style={align=center, font=\\footnotesize, inner sep=2pt}";

/// As UPPAAL draws them: small circles, with the names outside.
const DRAWN_STYLES: &str = "x=1pt, y=1pt, >={Stealth[round]}, semithick,
    location/.style={draw, circle, minimum size=18pt, inner sep=0pt, font=\\footnotesize\\sffamily},
    initial/.style={double, double distance=1.5pt},
    note/.style={align=center, font=\\footnotesize\\sffamily, inner sep=2pt},
    branchpoint/.style={fill, circle, minimum size=7pt, inner sep=0pt},
    words/.style={anchor=north west, align=left, font=\\footnotesize\\sffamily, inner sep=0pt}";

fn drawn_labels(automaton: &Automaton) -> impl Iterator<Item = &DrawnLabel> {
    let of_locations = automaton.locations.iter().flat_map(|location| &location.drawn).flat_map(|drawn| &drawn.labels);
    of_locations.chain(automaton.arrows.iter().flat_map(|arrow| &arrow.drawn).flat_map(|drawn| &drawn.labels))
}

/// The style of a location's node, and what stands in it.
fn node(location: &Vertex) -> (&'static str, String) {
    let Some(drawn) = &location.drawn else {
        return (if location.accepting { "location, accepting" } else { "location" }, latex(&location.label));
    };
    let style = if location.initial { "location, initial" } else { "location" };
    match drawn.form {
        Form::Plain => (style, String::new()),
        Form::Urgent => (style, "U".to_owned()),
        Form::Committed => (style, "C".to_owned()),
        Form::Branchpoint => ("branchpoint", String::new()),
    }
}

fn picture(automaton: &Automaton, placement: &Placement) -> String {
    let point = |[x, y]: [f64; 2]| format!("({}, {})", x.round() as i64, y.round() as i64);
    let is_drawn = automaton.locations.iter().any(|location| location.drawn.is_some());
    let lines = |lines: Vec<&String>| {
        // The braces keep a line's opening `[` or `*` from being an option of the line break before it.
        let set = |line: &String| if is_drawn { format!("{{{}}}", plain(line)) } else { latex(line) };
        lines.into_iter().map(set).collect::<Vec<_>>().join(" \\\\ ")
    };
    let mut text = format!("\\begin{{tikzpicture}}[{}]\n", if is_drawn { DRAWN_STYLES } else { STYLES });
    for (id, (location, &centre)) in automaton.locations.iter().zip(&placement.locations).enumerate() {
        let (style, inside) = node(location);
        let fill = location.drawn.as_ref().and_then(|drawn| drawn.colour).map(|own| option("fill", own, 45, 255));
        text += &format!("  \\node[{style}{}] (l{id}) at {} {{{inside}}};\n", fill.unwrap_or_default(), point(centre));
        if location.initial && !is_drawn {
            text += &match placement.starts.get(id) {
                Some(&start) => format!("  \\draw[->] {} -- (l{id});\n", point(start)),
                None => format!("  \\draw[<-] (l{id}.west) -- ++(-14, 0);\n"),
            };
        }
        // A small circle has no room for a name, so one that its author has not placed heads the caption.
        let lacks_name = location.drawn.as_ref().is_some_and(|drawn| drawn.labels.iter().all(|own| own.kind != "name"));
        let name = Some(&location.label).filter(|label| lacks_name && !label.is_empty());
        let caption = lines(name.into_iter().chain(&location.caption).collect());
        if !caption.is_empty() {
            text += &match placement.captions.get(id) {
                Some(&centre) => format!("  \\node[note] at {} {{{caption}}};\n", point(centre)),
                None => format!("  \\node[note, below] at (l{id}.south) {{{caption}}};\n"),
            };
        }
    }
    for (arrow, points) in automaton.arrows.iter().zip(&placement.arrows) {
        let dashed = if arrow.drawn.as_ref().is_some_and(|drawn| drawn.dashed) { ", dashed" } else { "" };
        let colour = arrow.drawn.as_ref().and_then(|drawn| drawn.colour).map(|own| option("draw", own, 70, 20));
        // TeX sizes the locations, so the two ends are left for it to clip.
        text += &format!("  \\draw[->{dashed}{}] (l{})", colour.unwrap_or_default(), arrow.source);
        let (pieces, _) = points[2..].as_chunks();
        for (at, &[first, second, end]) in pieces.iter().enumerate() {
            let end = if at + 1 == pieces.len() { format!("(l{})", arrow.target) } else { point(end) };
            text += &format!(" .. controls {} and {} .. {end}", point(first), point(second));
        }
        text += ";\n";
        let label = lines(arrow.binder.iter().chain(&arrow.events).chain(&arrow.program).collect());
        if !label.is_empty() {
            text += &format!("  \\node[note] at {} {{{label}}};\n", point(points[0]));
        }
    }
    for (label, &corner) in drawn_labels(automaton).zip(&placement.labels) {
        let font = if label.kind == "name" { "\\bfseries " } else { "" };
        let lines: Vec<_> = label.lines.iter().map(|line| format!("{{{font}{}}}", plain(line))).collect();
        text += &format!("  \\node[words] at {} {{{}}};\n", point(corner), lines.join(" \\\\ "));
    }
    let name = if is_drawn { plain(&automaton.title) } else { latex(&automaton.title) };
    text + &format!("  \\node[above right] at (current bounding box.north west) {{{name}}};\n\\end{{tikzpicture}}\n")
}

/// An author's colour as an option, toned as on the page: so many percent of it, and a grey for the rest.
fn option(key: &str, colour: Colour, percent: u32, grey: u32) -> String {
    let [red, green, blue] = colour.map(|value| (u32::from(value) * percent + grey * (100 - percent)) / 100);
    format!(", {key}={{rgb,255:red,{red};green,{green};blue,{blue}}}")
}
