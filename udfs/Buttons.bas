' The ribbon's callbacks. Each runs the function of the same name in macros.py.
Option Explicit
Option Private Module

Public Sub AlbNewFromTemplate(control As IRibbonControl)
    Dim link As New Bridge
    link.RunAction "new_from_template"
End Sub

Public Sub AlbOpenExample(control As IRibbonControl)
    Dim link As New Bridge
    link.RunAction "open_example"
End Sub

Public Sub AlbCheckInputs(control As IRibbonControl)
    Dim link As New Bridge
    link.RunAction "check_inputs"
End Sub

Public Sub AlbBalanceLine(control As IRibbonControl)
    Dim link As New Bridge
    link.RunAction "balance_line"
End Sub

Public Sub AlbBalanceFolder(control As IRibbonControl)
    Dim link As New Bridge
    link.RunAction "balance_folder"
End Sub

Public Sub AlbSelfTest(control As IRibbonControl)
    Dim link As New Bridge
    link.RunAction "self_test"
End Sub

Public Sub AlbShowHelp(control As IRibbonControl)
    Dim link As New Bridge
    link.RunAction "show_help"
End Sub

#If Mac Then
Public Sub AlbCheckStart()
    Dim link As New Bridge
    link.CheckStart
End Sub
#End If
