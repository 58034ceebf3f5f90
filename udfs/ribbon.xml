<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="xl_alb" label="xl-alb">
        <group id="start" label="{{group_start}}">
          <button id="new_from_template" onAction="AlbNewFromTemplate" imageMso="FileNew" size="large"
                  label="{{new_from_template}}" supertip="{{new_from_template_tip}}"/>
          <button id="open_example" onAction="AlbOpenExample" imageMso="FileOpen" size="large"
                  label="{{open_example}}" supertip="{{open_example_tip}}"/>
        </group>
        <group id="balance" label="{{group_balance}}">
          <button id="check_inputs" onAction="AlbCheckInputs" imageMso="DataValidation" size="large"
                  label="{{check_inputs}}" supertip="{{check_inputs_tip}}"/>
          <button id="balance_line" onAction="AlbBalanceLine" imageMso="MacroPlay" size="large"
                  label="{{balance_line}}" supertip="{{balance_line_tip}}"/>
          <button id="balance_folder" onAction="AlbBalanceFolder" imageMso="Consolidate" size="large"
                  label="{{balance_folder}}" supertip="{{balance_folder_tip}}"/>
        </group>
        <group id="support" label="{{group_support}}">
          <button id="self_test" onAction="AlbSelfTest" imageMso="ReviewAcceptChange" size="large"
                  label="{{self_test}}" supertip="{{self_test_tip}}"/>
          <button id="show_help" onAction="AlbShowHelp" imageMso="Help" size="large"
                  label="{{show_help}}" supertip="{{show_help_tip}}"/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
