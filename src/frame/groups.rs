//! Splits a sample at random into groups, evenly in each stratum and along an order.
//!
//! The groups' numbers are shuffled before the work and put back after it. So no number is favoured,
//! and a unit is in each group with the same probability, as long as that held for its earlier group.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::{dice::Dice, lists::Lists, memory, random::Random, sort, watch::Watch};
use crate::design::Grouping;
use crate::error::Result;
use crate::solver::assignment::{Assignment, Costs, Dealing, LazyCosts};
use crate::warning::doubt;

/// A sampled unit.
#[derive(Clone, Copy)]
pub struct Member {
    pub stratum: u32,
    pub pi: f64,
    /// Its position in the sort order, if there is one.
    pub rank: Option<u32>,
    /// Its group in an earlier wave.
    pub group: Option<u16>,
}

/// Each member's group, from 0.
pub fn split(
    members: &[Member],
    Grouping { count, are_reserves }: Grouping,
    random: &mut Random,
    watch: &Watch,
) -> Result<Vec<u16>> {
    let is_dealt = |member: &Member| !are_reserves || member.pi < 1.0;
    let dealt = memory::collect(members.iter().copied().filter(is_dealt))?;
    if dealt.len() < count {
        doubt!(
            "the sample has {} units{}, so some of its {count} groups are empty; ask for fewer groups",
            dealt.len(),
            if dealt.len() < members.len() { " that are not certain" } else { "" }
        );
    }
    let mut groups = deal(&dealt, count, random, watch)?.into_iter();
    memory::collect(
        members.iter().map(|own| if is_dealt(own) { groups.next().unwrap_or(0) } else { 0 }),
    )
}

fn deal(members: &[Member], count: usize, random: &mut Random, watch: &Watch) -> Result<Vec<u16>> {
    let mut numbers = memory::collect(0..count as u16)?;
    random.shuffle(&mut numbers);
    let mut shuffled = memory::filled(count, 0)?;
    numbers.iter().zip(0..).for_each(|(&number, own)| shuffled[usize::from(number)] = own);
    let earlier = |member: &Member| member.group.map(|group| shuffled[usize::from(group)]);
    let mut groups = memory::collect(members.iter().map(earlier))?;

    // Without a sort order the probabilities serve as one, so that each group gets its share of the
    // large units. Their last bits are left out, since they depend on the order of a sum.
    let key =
        |own: &Member| (own.stratum, own.pi == 1.0, own.rank.unwrap_or((own.pi as f32).to_bits()));
    let mut sorted =
        memory::collect(members.iter().zip(0..).map(|(own, k)| (key(own), random.next_u64(), k)))?;
    sort::by(&mut sorted, Ord::cmp, watch)?;
    let strata = sorted.chunk_by(|a, b| a.0 .0 == b.0 .0);
    let strata = Lists::collect(strata.map(|stratum| stratum.iter().map(|own| own.2)))?;

    let extras = match groups.iter().any(Option::is_some) {
        true => kept_extras(&strata, &groups, count, random, watch)?,
        false => dealt_extras(&strata, count)?,
    };
    for (stratum, extras) in strata.iter().zip(extras.iter()) {
        watch.spend(32 * stratum.len() + count)?;
        let mut room = memory::filled(count, stratum.len() / count)?;
        extras.iter().for_each(|&group| room[group as usize] += 1);
        let mut claims = memory::copied(stratum)?;
        random.shuffle(&mut claims);
        for member in claims {
            let own = &mut groups[member as usize];
            *own = own.filter(|&group| room[usize::from(group)] > 0);
            own.inspect(|&group| room[usize::from(group)] -= 1);
        }
        fill(stratum, &mut groups, &mut room, random)?;
    }
    memory::collect(groups.iter().map(|group| numbers[usize::from(group.unwrap_or(0))]))
}

/// For each stratum, the groups that get one more unit than the others. They take turns.
fn dealt_extras(strata: &Lists, count: usize) -> Result<Lists> {
    let turns =
        |h: usize| strata.range(h).take(strata[h].len() % count).map(|k| (k % count) as u32);
    Lists::collect((0..strata.len()).map(turns))
}

/// The same, so that the fewest units have to change their group.
fn kept_extras(
    strata: &Lists,
    groups: &[Option<u16>],
    count: usize,
    random: &mut Random,
    watch: &Watch,
) -> Result<Lists> {
    let (mut costs, mut demand) = (Costs::new(count)?, memory::filled(count, 0)?);
    for stratum in strata.iter().filter(|stratum| stratum.len() % count > 0) {
        watch.spend(stratum.len() + count)?;
        let mut kept = memory::filled(count, 0)?;
        stratum
            .iter()
            .filter_map(|&k| groups[k as usize])
            .for_each(|own| kept[usize::from(own)] += 1);
        let is_full = |&group: &u16| kept[usize::from(group)] > stratum.len() / count;
        let full = memory::collect((0..count as u16).filter(is_full))?;
        full.iter().for_each(|&group| demand[usize::from(group)] += 1);
        costs.push_alike((stratum.len() % count) as u32, &full, -1)?;
    }
    let mut ranked = memory::collect(0..count)?;
    ranked.sort_unstable_by_key(|&group| (Reverse(demand[group]), group));
    let mut quotas = memory::filled(count, (costs.cells() / count) as u32)?;
    ranked[..costs.cells() % count].iter().for_each(|&group| quotas[group] += 1);
    let costs = &mut LazyCosts { known: &mut costs, unveil: &mut |_, _| Ok(()) };
    let dice = &mut Dice::new(random);
    let found = Assignment::solve(costs, &quotas, Dealing::Unordered, None, dice, watch)?;
    let mut row = 0;
    Lists::collect(strata.iter().map(|stratum| {
        let is_uneven = stratum.len() % count > 0;
        row += usize::from(is_uneven);
        if is_uneven { found.row(row - 1) } else { &[] }.iter().map(|&group| u32::from(group))
    }))
}

/// Goes along a stratum, and puts each unit that has no group in the one that has had the fewest. A
/// unit that kept its group counts from half a round before its position.
fn fill(
    stratum: &[u32],
    groups: &mut [Option<u16>],
    room: &mut [usize],
    random: &mut Random,
) -> Result<()> {
    let (mut had, mut ahead) = (memory::filled(room.len(), 0)?, 0);
    let open = (0..room.len()).filter(|&group| room[group] > 0);
    let open = open.map(|group| Reverse((0, random.next_u64(), group)));
    let mut queue = BinaryHeap::from(memory::collect(open)?);
    for (position, &member) in stratum.iter().enumerate() {
        while ahead < stratum.len().min(position + room.len() / 2 + 1) {
            groups[stratum[ahead] as usize].inspect(|&group| had[usize::from(group)] += 1);
            ahead += 1;
        }
        while groups[member as usize].is_none() {
            let Reverse((seen, _, group)) = queue.pop().expect("the rooms add to the units");
            if seen == had[group] {
                groups[member as usize] = Some(group as u16);
                (had[group], room[group]) = (had[group] + 1, room[group] - 1);
            }
            if room[group] > 0 {
                queue.push(Reverse((had[group], random.next_u64(), group)));
            }
        }
    }
    Ok(())
}
