//! The orders of search against each other, on networks in which `auto` has reason to change its course.

use fastrand::Rng;
use zonelab::{Stats, Verdict};

use crate::generate::networks::network;
use crate::harness::{Failure, Purpose, Setting, ensure, replay, seeds, verify};
use crate::model::Case;
use crate::print;

const NODES: u64 = 5_000;

/// The sizes of the full explorations, if all of them ended.
fn orders_agree(case: &Case) -> Result<Option<Vec<Stats>>, Failure> {
    let text = print::text(case);
    let (mut verdicts, mut sizes) = (Vec::new(), Vec::new());
    for setting in Setting::each_order() {
        let [claim, exploration] = [print::labels(case), Some(Vec::new())].map(|it| setting.check(&text, it, NODES));
        ensure(claim.results.len() == 1, "no answer", || format!("{:?}", claim.diagnostics))?;
        if let Some(witness) = &claim.results[0].witness {
            replay(case, witness, Purpose::Claim)?;
        }
        verdicts.extend(claim.results.iter().map(|it| it.verdict).filter(|&it| it != Verdict::Unknown));
        sizes.extend(exploration.results.iter().filter(|it| it.verdict != Verdict::Unknown).map(|it| it.stats));
    }
    ensure(verdicts.iter().all(|&it| it == verdicts[0]), "different verdicts", || format!("{verdicts:?}"))?;
    ensure(sizes.iter().all(|it| it.discrete == sizes[0].discrete), "different counts", || format!("{sizes:?}"))?;
    Ok((sizes.len() == 3).then_some(sizes))
}

#[test]
fn every_order_finds_the_same() {
    let sizes: Vec<_> = seeds(24).map(|seed| verify(seed, network(&mut Rng::with_seed(seed)), orders_agree)).collect();
    let wasteful = sizes.iter().flatten().filter(|sizes| sizes[1].visited > sizes[1].stored + 300).count();
    println!("{} networks, {} explored in full, {wasteful} wasteful", sizes.len(), sizes.iter().flatten().count());
    assert!(sizes.len() < 24 || 10 * wasteful >= sizes.len(), "too few networks make breadth first waste nodes");
}
