<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/gtk_autocomplete/Demo">
    <file alias="style.css">data/style.css</file>
    <file>ui/at-rule.ui</file>
    <file>ui/chat-page.ui</file>
    <file>ui/color.ui</file>
    <file>ui/css-page.ui</file>
    <file>ui/editor-page.ui</file>
    <file>ui/entries-page.ui</file>
    <file>ui/person.ui</file>
    <file>ui/property.ui</file>
    <file>ui/pseudo-class.ui</file>
    <file>ui/pseudo-element.ui</file>
    <file>ui/value.ui</file>
    <file>ui/window.ui</file>
    <file>ui/word.ui</file>
    <file>ui/words-page.ui</file>
  </gresource>
  <gresource prefix="/org/gtk_autocomplete/Demo/icons/scalable/apps">
    <file alias="demo-braces-symbolic.svg">data/icons/demo-braces-symbolic.svg</file>
    <file alias="demo-chat-symbolic.svg">data/icons/demo-chat-symbolic.svg</file>
    <file alias="demo-code-symbolic.svg">data/icons/demo-code-symbolic.svg</file>
    <file alias="demo-entry-symbolic.svg">data/icons/demo-entry-symbolic.svg</file>
    <file alias="demo-keyword-symbolic.svg">data/icons/demo-keyword-symbolic.svg</file>
    <file alias="demo-words-symbolic.svg">data/icons/demo-words-symbolic.svg</file>
    <file alias="org.gtk_autocomplete.Demo.svg">data/icons/org.gtk_autocomplete.Demo.svg</file>
  </gresource>
</gresources>
