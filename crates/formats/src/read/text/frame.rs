//! Data frames as pandas and R print them: columns aligned to the right, after an index.

use itertools::Itertools;

use super::list::Bare;
use crate::read::cell::{is_ellipsis, is_null};
use crate::read::table::header::SAMPLE_ROWS;
use crate::read::{LeftOut, ReadOptions, Reason};

/// How pandas ends a column that it prints alone.
const SERIES_FOOTER: &str = "dtype: ";

fn is_index(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit()) || is_ellipsis(word)
}

/// The frame with tabs between its cells and with its lines in place. It declines unless all lines up
/// to the first blank one have one length and the same right edges, and only its size follows.
pub(super) fn with_tabs(text: &str) -> Option<String> {
    cut_at_edges(text).or_else(|| cut_at_edges(&indented(text)?))
}

/// `text` with the indent of its header, which is often lost in copying, if the first index is 0 and
/// each word of the header then ends where a cell does.
fn indented(text: &str) -> Option<String> {
    let (header, first) = text.lines().next_tuple().filter(|(_, first)| first.starts_with("0 "))?;
    let indent = " ".repeat(first.chars().count().checked_sub(header.chars().count())?);
    let edges = |line: &str| right_edges(&line.chars().collect_vec()).collect_vec();
    let cells = edges(first);
    edges(&format!("{indent}{header}"))
        .iter()
        .all(|edge| cells.contains(edge))
        .then(|| indent + text)
}

fn cut_at_edges(text: &str) -> Option<String> {
    let lines = || {
        text.split('\n')
            .skip_while(|line| line.trim().is_empty())
            .take_while(|line| !line.is_empty())
    };
    let (header, _) = lines().next_tuple().filter(|(header, _)| !header.contains([',', ';']))?;
    let header = header.chars().collect_vec();
    if !lines().all(|line| line.chars().count() == header.len() && !line.contains(['\t', '"', '|']))
    {
        return None;
    }
    // A line with the index's name has nothing under the columns.
    let names_the_index = |line: &&str| line.ends_with(' ');
    let rows = || lines().skip(1).skip_while(names_the_index);
    let indent = header.iter().take_while(|c| **c == ' ').count();
    let has_index_name = lines().nth(1).is_some_and(|line| names_the_index(&line));
    let has_index = indent > 0
        && (has_index_name || rows().all(|row| row.split(' ').next().is_some_and(is_index)));

    let is_padded = |line: &str| line.starts_with(' ') || line.contains("  ");
    if !lines().take(SAMPLE_ROWS).any(is_padded) {
        return None;
    }

    let mut edges = right_edges(&header).collect_vec();
    let words = edges.len();
    for row in rows() {
        let own = right_edges(&row.chars().collect_vec()).collect_vec();
        edges.retain(|edge| own.binary_search(edge).is_ok());
    }
    // Without an index, only a header whose every word is an edge shows that this is a frame.
    let is_a_frame =
        edges.last() == Some(&header.len()) && (has_index || words > 1 && edges.len() == words);
    if !is_a_frame || rows().next().is_none() {
        return None;
    }
    if has_index {
        let widths = lines()
            .skip(1)
            .map(|line| line.split(' ').next().map_or(0, |index| index.chars().count()));
        edges.insert(0, widths.max()?.min(indent));
    }
    let first = text.split('\n').take_while(|line| line.trim().is_empty()).count();
    let frame = first..first + lines().count();
    let is_size = |line: &str| line.starts_with('[') && line.ends_with(" columns]");
    if !text.split('\n').skip(frame.end).all(|line| line.trim().is_empty() || is_size(line.trim()))
    {
        return None;
    }
    let line = |(index, line): (usize, &str)| {
        if frame.contains(&index) { split(line, &edges) } else { line.to_owned() }
    };
    Some(text.split('\n').enumerate().map(line).join("\n"))
}

/// Where each word ends.
fn right_edges(line: &[char]) -> impl Iterator<Item = usize> {
    (1..=line.len()).filter(|&end| line[end - 1] != ' ' && line.get(end).is_none_or(|c| *c == ' '))
}

fn split(line: &str, edges: &[usize]) -> String {
    let mut characters = line.chars();
    let cell = |(start, end): (&usize, &usize)| {
        let cell: String = characters.by_ref().take(end - start).collect();
        if is_null(cell.trim()) { String::new() } else { cell.trim().to_owned() }
    };
    [0].iter().chain(edges).tuple_windows().map(cell).join("\t")
}

/// One column as pandas prints it, as a list with one label a line.
pub(super) fn series(text: &str, options: &ReadOptions) -> Option<Bare> {
    text.trim_end().rsplit_once('\n').filter(|(_, footer)| footer.contains(SERIES_FOOTER))?;
    let bare = Bare::new(text, options);
    let (rows, footer) = bare
        .text
        .trim_end()
        .rsplit_once('\n')
        .filter(|(_, footer)| footer.contains(SERIES_FOOTER))?;
    fn label(row: &str) -> Option<&str> {
        let (index, label) = row.split_once("  ").unwrap_or((row, ""));
        // The dots of a long column have no index.
        is_index(index).then_some(label.trim()).filter(|label| !label.is_empty() || row.is_empty())
    }
    let text = rows.split('\n').map(label).collect::<Option<Vec<_>>>()?.join("\n");
    let footer = LeftOut::new(rows.split('\n').count() + 1, Reason::Remark, footer);
    Some(Bare {
        text,
        left_out: bare.left_out.iter().cloned().chain([footer]).collect(),
        is_printed: true,
    })
}
