using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Lazaret.Formats.Tables;

/// <summary>The rows of an Excel workbook's first sheet that holds a table, which a sheet of notes does not.</summary>
internal sealed class WorkbookRows(string path, IExcelDataReader reader) : RowSource
{
    private string[] cells = [];

    public override ReadOnlySpan<char> this[int cell] => cells[cell];

    public static RowSource From(Source source)
    {
        // The library asks for Windows-1252 even when it reads xlsx.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Stream file = source.OpenBytes();
        try
        {
            IExcelDataReader reader = ExcelReaderFactory.CreateReader(file);
            while (reader.FieldCount < 2 || reader.RowCount < 2 || reader.VisibleState != "visible")
            {
                if (!reader.NextResult())
                {
                    reader.Reset();
                    break;
                }
            }

            return reader.FieldCount <= MostColumns ? new WorkbookRows(source.Name, reader) : throw new InvalidDataException();
        }
        catch (Exception error) when (InputFile.IsDamage(error))
        {
            file.Dispose();
            throw error is ExcelDataReader.Exceptions.InvalidPasswordException
                ? new InputException(
                    Codes.UnreadableFile, source.Name, "The workbook has a password. Save it without one.", error)
                : InputFile.Damaged(source.Name, "workbook", error);
        }
    }

    public override bool Next()
    {
        const int MostRowsInExcel = 1 << 20;
        try
        {
            if (!reader.Read())
            {
                return false;
            }

            Count = ++Line <= MostRowsInExcel ? reader.FieldCount : throw new InvalidDataException();
            Array.Resize(ref cells, Count);
            for (int i = 0; i < Count; i++)
            {
                cells[i] = reader.GetValue(i) switch
                {
                    null => "",

                    // A cell that holds only a time comes with the date of the day before the workbook's first.
                    DateTime { Year: < 1900 } time => $"{time.TimeOfDay}",
                    DateTime time => DateText.Write(time),
                    var value => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
                };
            }

            return true;
        }
        catch (Exception error) when (InputFile.IsDamage(error))
        {
            throw InputFile.Damaged(path, "workbook", error);
        }
    }

    public override void Dispose() => reader.Dispose();
}
