//! Reads Markdown.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag, TagEnd};

use super::builder::{Builder, CellSize};
use super::{Kind, html};

pub(super) fn read(page: &str, builder: &mut Builder) {
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
    // How many enclosing elements have content that is not to be read.
    let mut hidden = 0_usize;
    for (event, range) in Parser::new_ext(page, options).into_offset_iter() {
        match event {
            Event::Start(_) if hidden > 0 => hidden += 1,
            Event::End(_) if hidden > 0 => hidden -= 1,
            _ if hidden > 0 => {}
            Event::Start(tag) => hidden = usize::from(!open(&tag, page, range, builder)),
            Event::End(tag) => close(tag, builder),
            Event::Text(text) => builder.text(&text, range.start),
            Event::Code(code) => {
                builder.text(&code, range.start + range.len().saturating_sub(code.len()) / 2);
            }
            Event::InlineHtml(tag) if html::is_markup(&tag) => html::read(&tag, range.start, builder),
            Event::InlineHtml(placeholder) => builder.text(&placeholder, range.start),
            Event::SoftBreak | Event::HardBreak => builder.text("\n", range.start),
            _ => {}
        }
    }
}

/// Returns whether the element's content is still to be read.
fn open(tag: &Tag, page: &str, range: Range<usize>, builder: &mut Builder) -> bool {
    match tag {
        Tag::Paragraph => builder.divide(),
        Tag::Heading { level, .. } => builder.begin(Kind::Heading(*level as usize)),
        Tag::CodeBlock(_) => builder.begin(Kind::Code),
        Tag::List(_) => builder.begin_list(),
        Tag::Item => builder.begin_item(),
        Tag::Table(_) => builder.begin_table(),
        Tag::TableHead => {
            builder.begin_row();
            builder.mark_header();
        }
        Tag::TableRow => builder.begin_row(),
        Tag::TableCell => builder.begin_cell(CellSize::ONE),
        Tag::HtmlBlock => {
            html::read(&page[range.clone()], range.start, builder);
            builder.divide();
            return false;
        }
        // An XSD tag such as `<xs:sequence>` has the form of a link.
        Tag::Link { link_type: LinkType::Autolink, dest_url, .. } if !dest_url.contains("//") => {
            builder.text(&page[range.clone()], range.start);
            return false;
        }
        Tag::Image { .. } | Tag::Strikethrough | Tag::MetadataBlock(_) => return false,
        _ => {}
    }
    true
}

fn close(tag: TagEnd, builder: &mut Builder) {
    match tag {
        TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::CodeBlock | TagEnd::Item => builder.end(),
        TagEnd::List(_) => builder.end_list(),
        TagEnd::Table => builder.end_table(),
        TagEnd::TableCell => builder.end_cell(),
        _ => {}
    }
}
