//! The playground: one workspace in the layout that its view names, with the play bar and the settings drawer.

use super::{play_bar, settings::Drawer, simple, workbench};
use crate::ui::hooks::Workspace;
use lidgpr_model::editor::{controls::Hidden, view::Layout};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct PlaygroundProps {
    pub workspace: Workspace,
    #[prop_or_default]
    pub hidden: Hidden,
    /// While the drawer is open, what closes it.
    #[prop_or_default]
    pub close_settings: Option<Callback<()>>,
    /// What stands at the top of the drawer.
    #[prop_or_default]
    pub settings_head: Html,
    /// The `data-control` that an exercise points at.
    #[prop_or_default]
    pub pointed: Option<AttrValue>,
}

#[component]
pub fn Playground(
    PlaygroundProps { workspace, hidden, close_settings, settings_head, pointed }: &PlaygroundProps,
) -> Html {
    let content = match workspace.view().layout {
        Layout::Simple => simple::view(workspace, *hidden),
        Layout::Workbench => workbench::view(workspace, *hidden),
    };
    html! {
        <main class={classes!("playground", close_settings.is_some().then_some("with-drawer"))}>
            {content}
            {play_bar::view(workspace, *hidden, close_settings.is_some())}
            if let Some(onclose) = close_settings {
                <Drawer workspace={workspace.clone()} {onclose} head={settings_head.clone()} {pointed} />
            }
        </main>
    }
}
