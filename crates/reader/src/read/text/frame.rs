//! Data frames as pandas and R print them: columns aligned to the right, after an index.

use itertools::Itertools;

use super::list::ListText;
use crate::read::cell::{is_ellipsis, is_null};
use crate::read::table::header::SAMPLE_ROWS;
use crate::read::{LeftOut, ReadOptions, Reason};

/// How pandas ends a column that it prints alone.
const SERIES_FOOTER: &str = "dtype: ";

fn is_index(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit()) || is_ellipsis(word)
}

/// The frame with tabs between its cells and with its lines in place. It declines unless all lines
/// have one length and the same right edges.
pub(super) fn with_tabs(text: &str) -> Option<String> {
    cut_at_edges(text).or_else(|| cut_at_edges(&indented(text)?))
}

/// `text` with the indent of its header, which is often lost in copying, if the first index is 0 and
/// each word of the header then ends where a cell does.
fn indented(text: &str) -> Option<String> {
    let (header, first) = text.lines().next_tuple().filter(|(_, first)| first.starts_with("0 "))?;
    let indent = " ".repeat(first.chars().count().checked_sub(header.chars().count())?);
    let cells = right_edges(first);
    let is_aligned =
        right_edges(&format!("{indent}{header}")).iter().all(|edge| cells.contains(edge));
    is_aligned.then(|| indent + text)
}

/// Whether `line` is the header or a row, and not blank or the size that follows them.
fn is_of_frame(line: &&str) -> bool {
    let line = line.trim();
    let is_size = line.starts_with('[') && line.ends_with(" columns]");
    !line.is_empty() && !is_size
}

fn cut_at_edges(text: &str) -> Option<String> {
    let edges = column_edges(text.split('\n').filter(is_of_frame))?;
    let line = |line: &str| if is_of_frame(&line) { split(line, &edges) } else { line.to_owned() };
    Some(text.split('\n').map(line).join("\n"))
}

/// Where the index and each column end.
fn column_edges<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> Option<Vec<usize>> {
    let (header, second) = lines.clone().next_tuple()?;
    let width = header.trim_end().chars().count();
    let fits =
        |line: &str| (line.trim_end().chars().count()..=line.chars().count()).contains(&width);
    let is_padded = |line: &str| line.starts_with(' ') || line.contains("  ");
    let is_aligned = !header.contains([',', ';'])
        && lines.clone().take(SAMPLE_ROWS).any(is_padded)
        && lines.clone().all(|line| fits(line) && !line.contains(['\t', '"', '|']));
    if !is_aligned {
        return None;
    }
    // A line with the index's name has nothing under the columns.
    let indent = header.len() - header.trim_start_matches(' ').len();
    let has_index_name = second.trim_end().chars().count() <= indent;
    let rows = lines.clone().skip(1 + usize::from(has_index_name));
    let index = |row: &'a str| row.split(' ').next().unwrap_or(row);
    let has_index = has_index_name || indent > 0 && rows.clone().map(index).all(is_index);

    let mut edges = right_edges(header);
    let words = edges.len();
    for own in rows.map(right_edges) {
        edges.retain(|edge| own.binary_search(edge).is_ok());
    }
    // Without an index, only a header whose every word is an edge shows that this is a frame.
    let is_a_frame =
        edges.last() == Some(&width) && (has_index || words > 1 && edges.len() == words);
    if has_index {
        edges.insert(0, lines.skip(1).map(|line| index(line).chars().count()).max()?.min(indent));
    }
    is_a_frame.then_some(edges)
}

/// Where each word ends.
fn right_edges(line: &str) -> Vec<usize> {
    let pairs = line.chars().chain([' ']).tuple_windows();
    pairs.positions(|(this, next)| this != ' ' && next == ' ').map(|last| last + 1).collect()
}

fn split(line: &str, edges: &[usize]) -> String {
    let mut characters = line.chars();
    let cell = |(start, end): (&usize, &usize)| {
        let cell: String = characters.by_ref().take(end - start).collect();
        if is_null(cell.trim()) { String::new() } else { cell.trim().to_owned() }
    };
    [0].iter().chain(edges).tuple_windows().map(cell).join("\t")
}

/// The rows and the footer of a column that pandas printed alone.
fn split_footer(text: &str) -> Option<(&str, &str)> {
    text.trim_end().rsplit_once('\n').filter(|(_, footer)| footer.contains(SERIES_FOOTER))
}

/// One column as pandas prints it, as a list with one label a line.
pub(super) fn series(text: &str, options: &ReadOptions) -> Option<ListText> {
    // Asked first of the text as it is, to spare every other file a copy.
    split_footer(text)?;
    let list_text = ListText::new(text, options);
    let (rows, footer) = split_footer(&list_text.text)?;
    fn label(row: &str) -> Option<&str> {
        let (index, label) = row.split_once("  ").unwrap_or((row, ""));
        // The dots of a long column have no index.
        is_index(index).then_some(label.trim()).filter(|label| !label.is_empty() || row.is_empty())
    }
    let text = rows.split('\n').map(label).collect::<Option<Vec<_>>>()?.join("\n");
    let footer = LeftOut::new(rows.split('\n').count() + 1, Reason::Remark, footer);
    Some(ListText {
        text,
        left_out: list_text.left_out.iter().cloned().chain([footer]).collect(),
        is_printed: true,
    })
}
