//! Reads the rows of an SQLite table, by the file format at <https://sqlite.org/fileformat2.html>.
//!
//! A map needs no query, only whole tables. SQLite itself would add a C compiler and a quarter of a
//! million lines to the build, and would run the views and triggers of a file from anywhere. Here
//! every read is bounds-checked, and no page is read twice, so the work is linear in the file's size
//! whatever its pointers say.

use std::borrow::Cow;
use std::collections::HashSet;

use super::columns::{self, Column};
use super::pages::{HEADER, Pages, damaged, number};
use crate::error::{ErrorKind, Result};
use crate::text::{self, quoted};

const INTERIOR_TABLE_PAGE: u64 = 5;
const LEAF_TABLE_PAGE: u64 = 13;
/// SQLite's own limit.
const MAX_COLUMNS: usize = 32_767;

pub(super) struct Database<'a> {
    pages: Pages<'a>,
    /// The bytes of a page that hold data.
    usable: usize,
    /// 1 is UTF-8, 2 is UTF-16 with the low byte first, and 3 with the high byte first.
    encoding: u64,
    /// The name, the root page and the `CREATE` statement of each.
    tables: Vec<(String, u32, String)>,
    seen: HashSet<u32>,
}

pub(super) struct Table {
    root: u32,
    columns: Vec<Column>,
}

#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Null,
    Integer(i64),
    Real(f64),
    Text(&'a [u8]),
    Blob(&'a [u8]),
}

pub(super) struct Row<'a> {
    pub id: i64,
    values: Vec<Value<'a>>,
    columns: &'a [Column],
    encoding: u64,
}

impl<'a> Database<'a> {
    /// `log` is the write-ahead log, or empty.
    pub(super) fn open(file: &'a [u8], log: &'a [u8]) -> Result<Self> {
        let pages = Pages::new(file, log)?;
        let first = pages.get(1)?;
        let usable = first.len() - number(first, 20, 1)? as usize;
        if usable < 480 {
            return Err(damaged());
        }
        let (encoding, seen) = (number(first, 56, 4)?, HashSet::with_capacity(pages.count()));
        let mut database = Self { pages, usable, encoding, tables: Vec::new(), seen };
        let schema =
            Table { root: 1, columns: columns::of("(type, name, tbl_name, rootpage, sql)") };
        let mut tables = Vec::new();
        database.each_row(&schema, &mut |row| {
            // Views and virtual tables have no page.
            if let (Some("table"), Some(name), Some(root @ 1..), Some(statement)) = (
                row.text("type").as_deref(),
                row.text("name"),
                row.integer("rootpage"),
                row.text("sql"),
            ) {
                tables.push((name, u32::try_from(root).map_err(|_| damaged())?, statement));
            }
            Ok(())
        })?;
        Ok(Self { tables, ..database })
    }

    /// The stored table with this name in any letter case.
    pub(super) fn table(&self, name: &str) -> Result<Option<Table>> {
        let Some((_, root, statement)) =
            self.tables.iter().find(|t| t.0.eq_ignore_ascii_case(name))
        else {
            return Ok(None);
        };
        if columns::is_without_rowid(statement) {
            return Err(ErrorKind::Unsupported.because(format!(
                "the table {} has no row ids, which GeoPackage requires; export it again",
                quoted(name)
            )));
        }
        Ok(Some(Table { root: *root, columns: columns::of(statement) }))
    }

    /// Walks the table's B-tree in the order of the row ids. A table can be read once.
    pub(super) fn each_row(
        &mut self,
        table: &Table,
        visit: &mut dyn FnMut(Row) -> Result<()>,
    ) -> Result<()> {
        let mut waiting = vec![table.root];
        while let Some(own) = waiting.pop() {
            let page = self.claim(own)?;
            let start = if own == 1 { HEADER } else { 0 };
            let cells = |header: usize| -> Result<Vec<usize>> {
                let pointer = |cell| Ok(number(page, start + header + 2 * cell, 2)? as usize);
                (0..number(page, start + 3, 2)? as usize).map(pointer).collect()
            };
            match number(page, start, 1)? {
                INTERIOR_TABLE_PAGE => {
                    waiting.push(number(page, start + 8, 4)? as u32);
                    for cell in cells(12)?.into_iter().rev() {
                        waiting.push(number(page, cell, 4)? as u32);
                    }
                }
                LEAF_TABLE_PAGE => {
                    // Cells cannot share bytes, or a small file could hold a vast table.
                    let mut room = page.len();
                    for cell in cells(8)? {
                        let (id, record) =
                            self.record(page.get(cell..).ok_or_else(damaged)?, &mut room)?;
                        let values = values(&record)?;
                        visit(Row {
                            id,
                            values,
                            columns: &table.columns,
                            encoding: self.encoding,
                        })?;
                    }
                }
                _ => return Err(damaged()),
            }
        }
        Ok(())
    }

    /// The usable part of a page. Each has one owner, so a second claim is a cycle or a cross-link.
    fn claim(&mut self, page: u32) -> Result<&'a [u8]> {
        let bytes = self.pages.get(page)?;
        if self.seen.insert(page) { Ok(&bytes[..self.usable]) } else { Err(damaged()) }
    }

    /// A leaf cell's row id and record. A long record goes on in a chain of overflow pages.
    fn record(&mut self, mut cell: &'a [u8], room: &mut usize) -> Result<(i64, Cow<'a, [u8]>)> {
        let length = usize::try_from(varint(&mut cell)?).map_err(|_| damaged())?;
        let id = varint(&mut cell)? as i64;
        let (most, least) = (self.usable - 35, (self.usable - 12) * 32 / 255 - 23);
        let local = match length <= most {
            true => length,
            false => Some(least + (length - least) % (self.usable - 4))
                .filter(|&k| k <= most)
                .unwrap_or(least),
        };
        *room = room.checked_sub(local).ok_or_else(damaged)?;
        let mut record = Cow::from(cell.get(..local).ok_or_else(damaged)?);
        let mut link = &cell[local..];
        while record.len() < length {
            link = self.claim(number(link, 0, 4)? as u32)?;
            let wanted = (length - record.len()).min(self.usable - 4);
            record.to_mut().extend_from_slice(&link[4..4 + wanted]);
        }
        Ok((id, record))
    }
}

impl Table {
    pub(super) fn column_names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.name.as_str())
    }
}

impl Row<'_> {
    /// A column that is missing, or was added after the row was written, is null.
    pub(super) fn get(&self, column: &str) -> Value<'_> {
        let at = self.columns.iter().position(|own| own.name.eq_ignore_ascii_case(column));
        match at.map(|at| (self.columns[at].is_row_id, self.values.get(at))) {
            Some((true, None | Some(Value::Null))) => Value::Integer(self.id),
            Some((_, Some(value))) => *value,
            _ => Value::Null,
        }
    }

    pub(super) fn integer(&self, column: &str) -> Option<i64> {
        if let Value::Integer(value) = self.get(column) { Some(value) } else { None }
    }

    /// Text, or a number as text.
    pub(super) fn text(&self, column: &str) -> Option<String> {
        match (self.get(column), self.encoding) {
            (Value::Text(bytes), 2) => Some(text::utf16(bytes, u16::from_le_bytes)),
            (Value::Text(bytes), 3) => Some(text::utf16(bytes, u16::from_be_bytes)),
            (Value::Text(bytes), _) => Some(text::decode_name(bytes, None)),
            (Value::Integer(value), _) => Some(value.to_string()),
            (Value::Real(value), _) => Some(value.to_string()),
            (Value::Null | Value::Blob(_), _) => None,
        }
    }
}

/// A record is the length of its header, a serial type for each value, and then the values.
fn values(record: &[u8]) -> Result<Vec<Value<'_>>> {
    let mut rest = record;
    let header_length = usize::try_from(varint(&mut rest)?).map_err(|_| damaged())?;
    let (header, mut body) = record.split_at_checked(header_length).ok_or_else(damaged)?;
    let mut header = header.get(record.len() - rest.len()..).ok_or_else(damaged)?;
    let mut values = Vec::new();
    while !header.is_empty() && values.len() < MAX_COLUMNS {
        let serial_type = usize::try_from(varint(&mut header)?).map_err(|_| damaged())?;
        let width = match serial_type {
            0..=9 => [0, 1, 2, 3, 4, 6, 8, 8, 0, 0][serial_type],
            10 | 11 => return Err(damaged()),
            _ => (serial_type - 12) / 2,
        };
        let bytes = body.split_off(..width).ok_or_else(damaged)?;
        values.push(match serial_type {
            0 => Value::Null,
            1..=6 => {
                let unused = 64 - 8 * width;
                Value::Integer(((number(bytes, 0, width)? << unused) as i64) >> unused)
            }
            7 => Value::Real(f64::from_bits(number(bytes, 0, 8)?)),
            8 | 9 => Value::Integer(serial_type as i64 - 8),
            _ if serial_type % 2 == 0 => Value::Blob(bytes),
            _ => Value::Text(bytes),
        });
    }
    Ok(values)
}

/// Takes up to eight bytes of seven bits each, and then one of eight.
fn varint(bytes: &mut &[u8]) -> Result<u64> {
    let mut value = 0;
    for _ in 0..8 {
        let byte = *bytes.split_off_first().ok_or_else(damaged)?;
        value = value << 7 | u64::from(byte & 0x7F);
        if byte < 0x80 {
            return Ok(value);
        }
    }
    Ok(value << 8 | u64::from(*bytes.split_off_first().ok_or_else(damaged)?))
}
