//! Rows that are drawn as one unit, such as the persons of a household.

use std::collections::BTreeMap;

use super::frame::{Frame, LEFT_OUT};
use super::strata::doubt_spellings;
use crate::base::{lists::Lists, memory, watch::Watch};
use crate::design::IdList;
use crate::error::{ensure, error, quoted, Result};
use crate::register::Register;
use crate::tables::columns::column::{written, Column};
use crate::tables::columns::ids::{with_id, Ids};
use crate::tables::columns::index::Index;
use crate::tables::columns::names::column_tag;
use crate::tables::{Amount, Description, Sample};
use crate::warning::doubt;

/// The columns that are added up over each cluster, by their positions.
type Sums = BTreeMap<usize, Vec<f64>>;

/// Each row's cluster, numbered as they first come.
pub fn of(survey: &Description, watch: &Watch) -> Result<(Vec<u32>, Sums)> {
    let frame = Frame::of(survey)?;
    if !survey.id.is_empty() && survey.id != survey.cluster {
        Index::of(&Ids::new(frame, &survey.id, watch)?.list, watch)?;
    }
    let columns =
        survey.cluster.iter().map(|name| frame.complete(name, "give every row its cluster"));
    let columns = memory::try_collect(columns)?;
    let (mut ids, mut index) = (IdList::default(), Index::with_room(0)?);
    let clusters = memory::try_collect((0..frame.rows()).map(|row| {
        watch.spend(16)?;
        with_id(&columns, row, |id| {
            let cluster = index.find_or_add(&ids, id, ids.len() as u32)?;
            if cluster as usize == ids.len() {
                ids.push(id)?;
            }
            Ok(cluster)
        })
    }))?;
    let members = Lists::group(ids.len(), clusters.iter().map(|&own| own as usize).zip(0..))?;
    if let [Column::Text(texts)] = columns[..] {
        let firsts = members.iter().map(|rows| (texts.bytes(rows[0] as usize), rows[0] as usize));
        doubt_spellings((&column_tag(&survey.cluster[0]), "clusters"), firsts, watch)?;
    }

    let mut sums = Sums::new();
    for name in survey.size.iter().chain(&survey.neyman) {
        sums.insert(
            frame.table.position(name)?,
            add_up(frame, name, &members, survey.size.as_ref() == Some(name))?,
        );
    }
    for name in of_clusters(survey) {
        let position = frame.table.position(name)?;
        let column = &frame.table.columns()[position].1;
        let is_odd =
            |&row: &usize| !column.are_same(row, members[clusters[row] as usize][0] as usize);
        if let Some(row) = (0..frame.rows()).find(is_odd).filter(|_| !sums.contains_key(&position))
        {
            let (cluster, shown) = (clusters[row] as usize, |row| column.shown_or_missing(row));
            let first = members[cluster][0] as usize;
            let mut remedy = "give all its rows the same value".to_owned();
            if survey.strata.contains(name) {
                let columns =
                    [name].into_iter().chain(&survey.cluster).cloned().collect::<Vec<_>>();
                let columns = quoted(&columns.join(","));
                remedy = format!(
                    "if the codes begin anew in each stratum, give {columns} as <option cluster>, and \
                     otherwise {remedy}"
                );
            }
            Err(error!(
                InvalidArgument,
                "{} is {} in <row {first}> and {} in <row {row}> of cluster {}, and a cluster is \
                 drawn whole; {remedy}",
                column_tag(name),
                shown(first),
                shown(row),
                ids.get(cluster).shown()
            ))?;
        }
    }
    Ok((clusters, sums))
}

/// The columns that describe a cluster, and not one of its rows.
fn of_clusters(survey: &Description) -> impl Iterator<Item = &String> {
    let amounts = survey.n.iter().chain(&survey.rate).filter(|_| survey.sizes.is_none());
    let amounts =
        amounts.filter_map(|own| if let Amount::Column(name) = own { Some(name) } else { None });
    let flags = survey.sample.iter().filter_map(|own| {
        if let Sample::Flags(name) = own {
            Some(name)
        } else {
            None
        }
    });
    let lists = [&survey.strata, &survey.order, &survey.former].into_iter().flatten();
    lists.chain(&survey.prob).chain(&survey.numbers).chain(amounts).chain(flags)
}

fn add_up(frame: Frame, name: &str, members: &Lists, is_size: bool) -> Result<Vec<f64>> {
    let values = frame.numbers(name, if is_size { LEFT_OUT } else { "fill it in" })?;
    if let Some(row) = values.iter().position(|&value| is_size && value < 0.0) {
        let value = written(values[row]);
        Err(error!(InvalidArgument, "the size of <row {row}> is {value}; give 0 or more"))?;
    }
    let value = |row: &u32| values[*row as usize];
    let large = || members.iter().filter(|rows| rows.len() > 1);
    let is_repeated = large().all(|rows| rows.iter().all(|row| value(row) == value(&rows[0])));
    let mut firsts = large().map(|rows| value(&rows[0])).filter(|&own| own != 0.0);
    ensure!(
        !is_repeated || firsts.next().is_none_or(|first| firsts.all(|own| own == first)),
        InvalidArgument,
        "{} is the same in all rows of each cluster, so it may be the whole cluster's, yet the rows \
         would be added up; put each cluster's whole value in one of its rows and 0 in the others, or \
         give a frame with a row for each cluster",
        column_tag(name)
    );
    let mut own = Vec::new();
    memory::try_collect(members.iter().map(|rows| {
        // Sorted, they have the same sum in any order of the rows.
        own.clear();
        memory::extend(&mut own, rows.iter().map(value))?;
        own.sort_unstable_by(f64::total_cmp);
        let sum: f64 = own.iter().sum();
        ensure!(
            sum.is_finite(),
            InvalidArgument,
            "{} is too large in the cluster of <row {}>; give it in larger units",
            column_tag(name),
            rows[0]
        );
        Ok(sum)
    }))
}

/// Warns of a frame of persons that is matched, by their own ids, with a survey of their clusters.
/// `listed` is the same survey on the rows under its sampled parents.
pub fn doubt_forgotten(register: &Register, survey: &Description, listed: &Description) {
    let within = survey.within.iter().filter(|_| survey.parent.is_empty());
    let names = survey.keep.iter().chain(&survey.avoid).chain(within);
    let names = names.chain(&survey.panel).chain(&survey.replaces);
    let earlier = names.filter_map(|name| register.survey(name).ok());
    for own in earlier.filter(|own| survey.cluster.is_empty() && !own.cluster().is_empty()) {
        let frame = if own.within().is_none() { &survey.frame } else { &listed.frame };
        let rows = frame.as_ref().map_or(0, |frame| frame.rows());
        // A frame of the clusters themselves has about as many rows as there were clusters.
        if 2 * rows <= 3 * own.frame_size() {
            continue;
        }
        doubt!(
            "survey {} drew among {} clusters by {}, and the {rows} rows of this frame are matched \
             with those by id; if they are the clusters' members, withdraw the survey and give \
             <option cluster>, or <option parent> for a further stage",
            quoted(own.name()),
            own.frame_size(),
            quoted(&own.cluster().join(", "))
        );
    }
}
