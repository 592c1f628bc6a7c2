//! Turns a server's documentation into text and Pango attributes. Nothing in it is markup for GTK,
//! and no link or picture is followed.

use gtk::pango::{self, AttrInt, AttrString, Attribute};
use pulldown_cmark::{Event, Parser, Tag, TagEnd};
use serde_json::Value;

/// How much of the documentation is read. The pane shows less.
const MAX_CHARS: usize = 8000;

#[derive(Default)]
pub(super) struct Styled {
    pub text: String,
    pub attributes: pango::AttrList,
}

fn monospace() -> Attribute {
    AttrString::new_family("monospace").into()
}

impl Styled {
    /// An item's detail, such as a signature, and then its documentation.
    pub fn of_item(item: &Value) -> Self {
        let (mut styled, documentation) = (Self::default(), &item["documentation"]);
        let start = |text: Option<&str>| -> String {
            text.unwrap_or_default().trim().chars().filter(|c| *c != '\0').take(MAX_CHARS).collect()
        };
        styled.push_code(&start(item["detail"].as_str()));
        styled.end_line(2);
        let text = start(documentation["value"].as_str().or(documentation.as_str()));
        if documentation["kind"] == "markdown" {
            styled.push_markdown(&text);
        } else {
            styled.text += &text;
        }
        styled.text.truncate(styled.text.trim_end().len());
        styled
    }

    fn style(&mut self, start: usize, mut style: Attribute) {
        style.set_start_index(start as u32);
        style.set_end_index(self.text.len() as u32);
        self.attributes.insert(style);
    }

    fn push_code(&mut self, code: &str) {
        self.text += code;
        self.style(self.text.len() - code.len(), monospace());
    }

    /// Has the text end with this many line breaks, unless it is empty.
    fn end_line(&mut self, breaks: usize) {
        while !self.text.is_empty() && !self.text.ends_with(&"\n".repeat(breaks)) {
            self.text.push('\n');
        }
    }

    fn push_markdown(&mut self, markdown: &str) {
        // Where each open tag starts, and the next number of each open list.
        let (mut starts, mut lists) = (Vec::new(), Vec::new());
        for event in Parser::new(markdown) {
            match event {
                Event::Start(tag) => {
                    starts.push(self.text.len());
                    self.open(&tag, &mut lists);
                }
                Event::End(tag) => {
                    lists.pop_if(|_| matches!(tag, TagEnd::List(_)));
                    self.close(tag, starts.pop().unwrap_or(0));
                }
                // What looks like HTML is more often a type, such as Vec<T>.
                Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => {
                    self.text += &text
                }
                Event::Code(code) => self.push_code(&code),
                Event::SoftBreak => self.text.push(' '),
                _ => self.end_line(1),
            }
        }
    }

    fn open(&mut self, tag: &Tag, lists: &mut Vec<Option<u64>>) {
        if let Tag::List(first) = tag {
            lists.push(*first);
        } else if let (Tag::Item, Some((number, outer))) = (tag, lists.split_last_mut()) {
            self.end_line(1);
            self.text += &("  ".repeat(outer.len().min(8))
                + &number.map_or("• ".into(), |it| format!("{it}. ")));
            *number = number.map(|number| number + 1);
        }
    }

    fn close(&mut self, tag: TagEnd, start: usize) {
        match tag {
            TagEnd::Emphasis => self.style(start, AttrInt::new_style(pango::Style::Italic).into()),
            TagEnd::Strong | TagEnd::Heading(_) => {
                self.style(start, AttrInt::new_weight(pango::Weight::Bold).into())
            }
            TagEnd::CodeBlock => self.style(start, monospace()),
            _ => (),
        }
        if matches!(
            tag,
            TagEnd::Paragraph
                | TagEnd::Heading(_)
                | TagEnd::CodeBlock
                | TagEnd::HtmlBlock
                | TagEnd::List(_)
        ) {
            self.end_line(2);
        }
    }
}
