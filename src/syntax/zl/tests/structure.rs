//! The model keeps its templates and arrays, and knows where each edge was written.

use super::read;
use crate::model::{Array, Instance};

#[test]
fn processes_and_edges_know_their_template() {
    let text = "event a, b
        process Q { initial location l }
        process P(i in 1..2, j in 1..i) {
          initial location l
          for k in 2..i { l -> l }
          l -> l on a, b
        }";
    let model = read(text).model.unwrap();
    let template = &model.templates[1];
    assert_eq!(template.name, "P");
    assert_eq!(template.edges.iter().map(|span| &text[span.range()]).collect::<Vec<_>>(), ["l -> l", "l -> l on a, b"]);

    let instances: Vec<_> = model.processes.iter().map(|process| process.instance.clone().unwrap()).collect();
    let expected = [(0, vec![]), (1, vec![1, 1]), (1, vec![2, 1]), (1, vec![2, 2])];
    assert_eq!(instances, expected.map(|(template, arguments)| Instance { template, arguments }));
    let written = |id: usize| model.processes[id].edges.iter().map(|edge| edge.written.unwrap()).collect::<Vec<_>>();
    assert_eq!((written(1), written(3)), (vec![1, 1], vec![0, 1, 1]));
}

#[test]
fn arrays_keep_their_names_indices_and_cells() {
    let text = "const C[1..2] = [4, 5] int n in 1..2, a[1..2][0..2] in 0..1 event go, e[3..4]
        process P(i in 1..2) { clock y, x[0..i] initial location l invariant y <= C[n] }";
    let arrays = read(text).model.unwrap().arrays;
    let show = |array: &Array| {
        let indices: Vec<_> = array.dimensions.iter().map(|dimension| dimension.values()).collect();
        format!("{}{indices:?} at {:?}", array.name, array.cells())
    };
    let shown = |arrays: &[Array]| arrays.iter().map(show).collect::<Vec<_>>();
    assert_eq!(shown(&arrays.ints), ["a[1..=2, 0..=2] at 1..7", "C[1..=2] at 7..9"]);
    assert_eq!(shown(&arrays.clocks), ["P(1).x[0..=1] at 1..3", "P(2).x[0..=2] at 4..7"]);
    assert_eq!(shown(&arrays.events), ["e[3..=4] at 1..3"]);
}

#[test]
fn a_bool_is_printed_as_a_condition() {
    let text = "bool a, b[1..2] int n in 0..2 process P { initial location l
        l -> l when a and not b[n] and a != (n > 0) do a := true, b[1] := not a or abs(n) == 1, a := b[2], n := 1 }";
    let model = read(text).model.unwrap();
    let (printer, edge) = (model.printer(), &model.processes[0].edges[0]);
    assert_eq!(printer.condition(&edge.guard), "a ∧ ¬b[n] ∧ a ≠ (n > 0)");
    let program: Vec<_> = edge.program.iter().map(|statement| printer.statement(statement)).collect();
    assert_eq!(program, ["a := true", "b[1] := ¬a ∨ abs(n) = 1", "a := b[2]", "n := 1"]);
}
