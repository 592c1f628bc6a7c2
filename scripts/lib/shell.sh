# shellcheck shell=bash
# Sourced inside `scripts/headless gnome-shell`: keys, taps and pictures, through the Shell itself.

# Runs JavaScript in the Shell.
in_shell() {
    local script="const {Clutter, Shell} = imports.gi, now = GLib.get_monotonic_time; $1"
    dbus-send --print-reply --dest=org.gnome.Shell /org/gnome/Shell org.gnome.Shell.Eval "string:$script" |
        grep -q 'boolean true'
}

# Call this before the first window opens, which gets no focus without a keyboard.
add_devices() {
    in_shell 'const add = it => Clutter.get_default_backend().get_default_seat().create_virtual_device(it);
        globalThis.keys = add(Clutter.InputDeviceType.KEYBOARD_DEVICE);
        globalThis.finger = add(Clutter.InputDeviceType.TOUCHSCREEN_DEVICE); 0'
    press Shift_L
}

# Presses and releases keys, which are given as JavaScript for an array of their values.
strike() {
    in_shell "const all = $1; all.forEach(it => keys.notify_keyval(now(), it, 1));
        all.reverse().forEach(it => keys.notify_keyval(now(), it, 0))"
    sleep 0.05
}

# Presses chords such as Down or Alt_L+2.
press() {
    for chord; do strike "[Clutter.KEY_${chord//+/, Clutter.KEY_}]"; done
}

# Types ASCII text, with tabs and line breaks.
write() {
    local at
    for ((at = 0; at < ${#1}; at++)); do
        case ${1:at:1} in
        $'\t') press Tab ;;
        $'\n') press Return ;;
        *) strike "[$(printf %d "'${1:at:1}")]" ;;
        esac
    done
}

# Taps the point $1, $2 of the screen.
tap() {
    in_shell "finger.notify_touch_down(now(), 0, $1, $2)"
    sleep 0.06
    in_shell 'finger.notify_touch_up(now(), 0)'
    sleep 0.2
}

has_window() {
    in_shell 'global.display.focus_window.get_title()'
}

# Writes a picture of the windows and their popups to the file $1.
picture() {
    rm -f "$1"
    in_shell "const area = global.get_window_actors().map(it => it.meta_window.get_frame_rect()).reduce((a, b) => a.union(b));
        const file = Gio.File.new_for_path('$1').replace(null, false, 0, null);
        new Shell.Screenshot().screenshot_area(area.x - 12, area.y - 12, area.width + 24, area.height + 24, file)
            .then(() => file.close(null)); 0"
    until_true grep -q IEND "$1"
}
