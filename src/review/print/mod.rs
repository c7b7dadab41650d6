//! The three forms of a review. They show the same entries in the same order.

mod html;
mod layout;
mod markdown;
mod plain;
