//! What surrounds the views: menus, the transport bar, messages, and looking after the document's file.

pub mod actions;
pub mod filing;
pub mod menu;
pub mod messages;
mod recovery;
pub mod transport;
