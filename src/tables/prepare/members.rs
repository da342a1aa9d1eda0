//! Samples that come as tables of ids: the one in the field, its reruns, and a design's list.

use std::sync::Arc;

use super::frame::{holds_text, Frame};
use crate::base::{lists::Lists, memory, watch::Watch};
use crate::design::{Id, IdList, SampleList};
use crate::error::{ensure, error, Error, Result};
use crate::limits;
use crate::message::message;
use crate::tables::columns::column::{whole, Column};
use crate::tables::columns::ids::{lookalikes, with_id};
use crate::tables::columns::index::Index;
use crate::tables::columns::names::column_tag;
use crate::tables::columns::order::{column_ranks, first_rows};
use crate::tables::wording::in_option;
use crate::tables::{Description, Sample, Table};

/// The units that a table may name.
pub struct Known<'a> {
    ids: &'a IdList,
    index: Index,
    watch: &'a Watch<'a>,
}

/// A table's columns of ids. They are named as in the frame, unless `others` leaves just one.
pub fn id_columns<'a>(
    table: &'a Table,
    survey: &Description,
    others: &[&str],
) -> Result<Vec<&'a Column>> {
    table.check_shape()?;
    let named = survey.id.iter().map(|name| table.column(name)).collect::<Result<Vec<_>>>();
    let others: Vec<_> = others.iter().filter_map(|name| table.position(name).ok()).collect();
    let rest: Vec<_> = (0..table.columns().len()).filter(|own| !others.contains(own)).collect();
    match (named, &rest[..]) {
        (Ok(columns), _) if !columns.is_empty() => Ok(columns),
        (_, &[only]) if survey.id.len() <= 1 && survey.cluster.is_empty() => {
            Ok(vec![&table.columns()[only].1])
        }
        (named, _) if !survey.cluster.is_empty() => named,
        (named, _) => named.and(table.column("id").map(|column| vec![column])),
    }
}

/// The survey's name, if the table has the columns that this library gives a draw. `flags` is the
/// column that must then hold its flags.
pub fn own_draw<'a>(table: &'a Table, flags: Option<&str>) -> Option<&'a str> {
    let spellings = [["pik_", "", "weight_"], ["SelectionProb_", "Selected_", "SamplingWeight_"]];
    let flags = flags.map(|name| table.position(name).ok());
    spellings.iter().find_map(|[pi, selected, weight]| {
        // A draw from permanent random numbers has the name "selected", and does follow its scheme.
        let names = table.names().filter_map(|name| name.strip_prefix(pi));
        names.filter(|&name| name != "selected").find(|name| {
            let [own, weights] =
                [selected, weight].map(|own| table.position(&format!("{own}{name}")));
            own.is_ok() && weights.is_ok() && flags.is_none_or(|flags| flags == own.ok())
        })
    })
}

/// The rows that count. Other programs can write the unsampled ones too, with a flag.
fn counted_rows(table: &Table, survey: &Description) -> Result<Vec<usize>> {
    let own = table.optional(&format!("pik_{}", survey.name)).and(table.optional(&survey.name));
    let flags = own.or(table.optional("selected")).and_then(Column::numbers);
    memory::collect((0..table.rows()).filter(|&row| flags.is_none_or(|flags| flags[row] == 1.0)))
}

/// A sample from a column of the frame.
pub fn flags_in(frame: Frame, name: &str) -> Result<Vec<bool>> {
    let flags = frame.numbers(name, "give 1 in the sample, and 0 elsewhere")?;
    let odd = memory::collect((0..flags.len()).filter(|&row| ![0.0, 1.0].contains(&flags[row])))?;
    ensure!(
        odd.is_empty(),
        InvalidArgument,
        "{} is neither 0 nor 1 in {}; give 1 in the sample, and 0 elsewhere",
        column_tag(name),
        frame.name_rows(&odd)
    );
    memory::collect(flags.iter().map(|&flag| flag == 1.0))
}

/// A flag for each of `units` units, the first of which are the rows of the survey's frame.
pub fn sample_of(survey: &Description, known: Option<&Known>, units: usize) -> Result<Vec<bool>> {
    match &survey.sample {
        None => Err(error!(InvalidArgument, "there is no sample; give it as <option sample>")),
        Some(Sample::Flags(name)) => {
            let flags = flags_in(Frame::of(survey)?, name)?;
            memory::collect((0..units).map(|unit| flags.get(unit) == Some(&true)))
        }
        Some(Sample::Ids(table)) => {
            let known = known.ok_or_else(|| needs_ids("sample"))?;
            in_option("sample", || known.flags(table, survey))
        }
    }
}

pub fn needs_ids(option: &str) -> Error {
    error!(
        InvalidArgument,
        "<option {option}> has ids, so the frame needs them too; give <option id>"
    )
}

impl<'a> Known<'a> {
    pub fn new(ids: &'a IdList, watch: &'a Watch) -> Result<Self> {
        Ok(Self { ids, index: Index::of(ids, watch)?, watch })
    }

    pub fn unit(&self, columns: &[&Column], row: usize) -> Result<u32> {
        self.watch.spend(16)?;
        let is_missing = columns.iter().any(|column| column.is_missing(row));
        ensure!(!is_missing, InvalidArgument, "an id is missing; give each row its id");
        with_id(columns, row, |id| {
            self.index.find(self.ids, id).map_or_else(|| Err(self.absent(id)?), Ok)
        })
    }

    /// Whether each unit is in a table of one sample's ids.
    pub fn flags(&self, table: &Table, survey: &Description) -> Result<Vec<bool>> {
        let mut flags = memory::filled(self.ids.len(), false)?;
        let columns = id_columns(table, survey, &["selected"])?;
        for row in counted_rows(table, survey)? {
            let unit = self.unit(&columns, row)? as usize;
            if std::mem::replace(&mut flags[unit], true) && survey.cluster.is_empty() {
                let id = self.ids.get(unit).shown();
                let twice = "comes twice; give one sample, with one row for each unit";
                return Err(error!(InvalidArgument, "the id {id} {twice}").of_misfit());
            }
        }
        Ok(flags)
    }

    fn absent(&self, id: Id) -> Result<Error> {
        let twin = lookalikes(self.ids.iter().chain([id]), self.watch)?[self.ids.len()];
        let remedy = if twin < self.ids.len() {
            format!("it has {}, so write the ids alike", self.ids.get(twin).shown())
        } else {
            "give every unit that the sample was drawn from, also those that have gone since".into()
        };
        Ok(error!(InvalidArgument, "the id {} is not in the frame; {remedy}", id.shown()))
    }

    /// The units of `count` samples, from rows with their samples. An empty sample has no row, or
    /// only one without an id.
    fn lists(&self, columns: &[&Column], rows: &[(usize, usize)], count: usize) -> Result<Lists> {
        let mut sizes = memory::filled(count, 0usize)?;
        rows.iter().for_each(|&(sample, _)| sizes[sample] += 1);
        let is_unit = |&&(sample, row): &&(usize, usize)| {
            sizes[sample] > 1 || !columns.iter().all(|column| column.is_missing(row))
        };
        let units = rows.iter().filter(is_unit).map(|&(own, row)| {
            let named = |error: Error| error.after(|| message!("<sample {own}>: "));
            Ok((own, self.unit(columns, row).map_err(named)?))
        });
        Lists::group(count, memory::try_collect(units)?.into_iter())
    }

    pub fn reruns(&self, table: &Table, survey: &Description) -> Result<Lists> {
        let replicate = table.column("replicate")?;
        let columns = id_columns(table, survey, &["replicate", "selected"])?;
        let positions = memory::try_collect((0..table.rows()).map(|row| {
            let number = replicate.numbers().map(|numbers| numbers[row]);
            let number = number.or_else(|| replicate.text(row).trim().parse().ok()).and_then(whole);
            let number = number.filter(|&own| (1..=limits::HISTORIES.most as i64).contains(&own));
            number.map(|number| number as usize - 1).ok_or_else(|| {
                let shown = replicate.shown(row);
                error!(InvalidArgument, "a replicate is {shown}; number the reruns from 1")
            })
        }))?;
        let rows = counted_rows(table, survey)?.into_iter().map(|row| (positions[row], row));
        self.lists(
            &columns,
            &memory::collect(rows)?,
            positions.iter().max().map_or(0, |last| last + 1),
        )
    }

    /// The samples in the order of their first rows.
    pub fn listed(&self, table: &Table, survey: &Description) -> Result<Listed> {
        let (labels, columns) = (table.column("sample")?, listed_ids(table, survey)?);
        let is_labelled = (0..labels.len()).all(|row| !labels.is_missing(row));
        ensure!(
            is_labelled,
            InvalidArgument,
            "<column sample> is missing; give each row its sample"
        );
        let ranks = column_ranks(labels, self.watch)?;
        let first_of = first_rows(&ranks)?;
        let mut firsts = memory::copied(&first_of)?;
        firsts.sort_unstable();
        let position = |rank: u32| firsts.partition_point(|&row| row < first_of[rank as usize]);
        let rows = memory::collect(ranks.iter().map(|&rank| position(rank)).zip(0..))?;

        let by_sample = |name: &str, things: &str| {
            let Some(column) = table.optional(name) else { return Ok(None) };
            let values = column.numbers().ok_or_else(|| holds_text(name))?;
            for &(sample, row) in &rows {
                ensure!(
                    values[row].total_cmp(&values[firsts[sample] as usize]).is_eq(),
                    InvalidArgument,
                    "the sample {} has two {things}; give all its rows the same",
                    labels.shown(row)
                );
            }
            memory::collect(firsts.iter().map(|&row| values[row as usize])).map(Some)
        };
        let prob = by_sample("prob", "probabilities")?;
        let marks = by_sample("nonpreferred", "values in <column nonpreferred>")?;
        ensure!(
            marks.iter().flatten().all(|mark| [0.0, 1.0].contains(mark)),
            InvalidArgument,
            "<column nonpreferred> is neither 0 nor 1 in some rows; give 1 for a sample to avoid"
        );
        let nonpreferred =
            marks.map(|marks| memory::collect(marks.iter().map(|&mark| mark == 1.0)));
        let lists = self.lists(&columns, &rows, firsts.len())?;
        Ok(Listed { lists, prob, nonpreferred: nonpreferred.transpose()? })
    }
}

/// What the table `samples` says of each sample.
pub struct Listed {
    pub lists: Lists,
    pub prob: Option<Vec<f64>>,
    pub nonpreferred: Option<Vec<bool>>,
}

impl Listed {
    pub fn sample_list(&self, units: usize) -> Result<Arc<SampleList>> {
        SampleList::new(units, self.lists.iter(), self.prob.as_deref()).map(Arc::new)
    }
}

pub fn listed_ids<'a>(table: &'a Table, survey: &Description) -> Result<Vec<&'a Column>> {
    id_columns(table, survey, &["sample", "prob", "nonpreferred"])
}
