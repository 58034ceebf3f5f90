' Help for the worksheet functions in Excel's function wizard.
Option Explicit
Option Private Module

' True once Excel has taken the help. The self-test calls this too.
Public Function AlbDescribeFunctions() As Boolean
#If Mac Then
    AlbDescribeFunctions = True
#Else
    Dim link As New Bridge, formula As Variant
    On Error GoTo refused
    For Each formula In Split(link.Setting("functions"), "|")
        Application.MacroOptions Macro:="'" & ThisWorkbook.Name & "'!" & formula, _
            Description:=link.Setting("about." & formula), _
            Category:="xl-alb", _
            ArgumentDescriptions:=Split(link.Setting("arguments." & formula), "|")
    Next formula
    AlbDescribeFunctions = True
refused:
    ThisWorkbook.Saved = True
#End If
End Function
