//! The search packs states into words and takes steps in batches. Neither may show in an answer.

use zonelab::{Options, Order, Stats, Verdict, check};

fn verdicts(text: &str) -> Vec<Verdict> {
    let report = check(text, &Options::default());
    assert!(!report.results.is_empty(), "{:#?}", report.diagnostics);
    report.results.iter().map(|answer| answer.verdict).collect()
}

/// Three rivals for a lock. Bystanders that never move, and integers that never change, push the others apart.
fn rivals(bystander_bits: u32, spare_bits: u32) -> String {
    let mut text = String::from("channel grant\n");
    for name in ["owner", "waiting", "rounds"] {
        text += &format!("int {name} in 0..3  int before_{name} in 0..{}\n", (1u64 << spare_bits) - 1);
    }
    for rival in 1..=3 {
        text += &format!(
            "process R{rival} {{
               clock x
               initial location idle
               location asking invariant x <= {rival} + 1
               location holding invariant x <= 3
               urgent location leaving
               idle -> asking when owner == 0 and rounds == 0 do reset x, waiting := waiting + 1
               asking -> holding on grant! when owner == 0 and x >= 1 do reset x, owner := {rival}
               asking -> idle when x > {rival} do waiting := waiting - 1
               holding -> leaving when x >= 2 and owner == {rival} do owner := 0, rounds := 1
               leaving -> idle do waiting := waiting - 1, rounds := 0
             }}
             process Bystander{rival}(i in 1..{bystander_bits}) {{ initial location here  location there }}\n"
        );
    }
    text + "process Lock { initial location open  location stuck  open -> open on grant? }
            check never R1.holding and R2.holding"
}

#[test]
fn it_does_not_matter_in_which_words_locations_and_integers_lie() {
    for order in [Order::Auto, Order::Bfs] {
        let stats = |bystander_bits, spare_bits| -> Stats {
            let mut options = Options::default();
            options.order = order;
            let report = check(&rivals(bystander_bits, spare_bits), &options);
            assert_eq!(report.results.first().map(|answer| answer.verdict), Some(Verdict::Unreachable), "{report:#?}");
            report.results[0].stats
        };
        let compact = stats(1, 1);
        assert!(compact.stored > compact.discrete && compact.discrete > 30, "{compact:?}");
        for (bystander_bits, spare_bits) in [(2, 30), (1, 45), (29, 1), (30, 45), (61, 20), (62, 1), (63, 45), (64, 3)]
        {
            assert_eq!(stats(bystander_bits, spare_bits), compact, "{bystander_bits} and {spare_bits} bits");
        }
    }
}

#[test]
fn equalities_that_are_tested_at_once_keep_their_meaning() {
    let reaches = |guard: &str| {
        let text = format!(
            "int a in 0..3 = 3  int b in 0..3 = 1  int c in -2..1 = -2
             process P {{ initial location from  location to  from -> to when {guard} }}  check reach P.to"
        );
        verdicts(&text) == [Verdict::Reachable]
    };
    assert!(reaches("a == 3 and b == 1 and c == -2") && reaches("a == 3 and a == 3"));
    for guard in ["a == 1 and a == 2", "a == 3 and b == 0", "a == 7", "b == 1 and a == 7", "c == -6"] {
        assert!(!reaches(guard), "{guard}");
    }
}

#[test]
fn every_step_of_a_state_is_taken_however_many_or_long_they_are() {
    let fan = "int n in 0..40
               process P { initial location a  location b  for i in 1..40 { a -> b do n := i } }
               check reach n == 16  check reach n == 17  check reach n == 40";
    assert_eq!(verdicts(fan), [Verdict::Reachable; 3]);

    let long_loop = "system:s\nevent:e\nint:1:0:50000:0:n\nprocess:P\nlocation:P:a{initial:}\nlocation:P:b\n\
                     location:P:c{labels:last}\nedge:P:a:b:e\nedge:P:a:b:e{do:while n<50000 do n=n+1 end}\n\
                     edge:P:a:b:e{do:n=1}\nedge:P:a:c:e\n";
    let answer = check(long_loop, &Options::default()).results.remove(0);
    assert_eq!((answer.verdict, answer.stats.discrete), (Verdict::Unreachable, 5));
}
