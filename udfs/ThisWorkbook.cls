' Gives the worksheet functions their help in the function wizard.
Option Explicit

Private WithEvents host As Application

' Excel refuses MacroOptions while no workbook is showing, as at start-up. So try again later.
Private Sub Workbook_Open()
    If Not AlbDescribeFunctions() Then Set host = Application
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    If AlbDescribeFunctions() Then Set host = Nothing
End Sub
