using System.Text;

namespace Lazaret.Formats.Tables;

/// <summary>A user's file as text: UTF-8, UTF-16 or UTF-32, with bytes that are not UTF-8 taken as Windows-1252.</summary>
internal sealed class InputText : TextReader
{
    private readonly StreamReader reader;
    private readonly LegacyFallback fallback = new();

    public InputText(Source source)
    {
        byte[] start;
        using (Stream stream = InputFile.Open(source))
        {
            start = InputFile.Start(stream, 4);
        }

        Encoding encoding = start switch
        {
            [> 0, 0, > 0, 0] => Encoding.Unicode,
            [0, > 0, 0, > 0] => Encoding.BigEndianUnicode,
            _ => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, fallback),
        };
        reader = new StreamReader(InputFile.Open(source), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);
    }

    /// <summary>Whether any byte so far was not UTF-8.</summary>
    public bool UsedCodePage => fallback.WasUsed;

    /// <summary>Whether the text read so far ends with a line break.</summary>
    public bool EndsLine { get; private set; }

    /// <summary>Whether block reads give a space for each tab.</summary>
    public bool TabsAsSpaces { get; init; }

    /// <summary>The whole of a small file.</summary>
    public static string ReadAll(Source source, int mostMegabytes, Action<Notice>? warn = null)
    {
        using var text = new InputText(source);
        var all = new StringBuilder();
        char[] block = new char[1 << 14];
        for (int read; (read = text.Read(block)) > 0;)
        {
            if (all.Append(block, 0, read).Length > mostMegabytes * 1_000_000)
            {
                throw new InputException(
                    Codes.TooLarge, source.Name, $"The file is larger than the limit of {mostMegabytes} MB. Check the path.");
            }
        }

        if (text.UsedCodePage)
        {
            warn?.Invoke(CodePageWarning(source.Name));
        }

        return all.ToString();
    }

    public static Notice CodePageWarning(string path) => new(
        Codes.ReadingGuessed, path, "The text is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8.");

    public override int Peek() => reader.Peek();

    public override int Read() => reader.Read();

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int read = reader.Read(buffer);
        if (read > 0)
        {
            EndsLine = buffer[read - 1] is '\n' or '\r';
            if (TabsAsSpaces)
            {
                buffer[..read].Replace('\t', ' ');
            }
        }

        return read;
    }

    protected override void Dispose(bool disposing)
    {
        reader.Dispose();
        base.Dispose(disposing);
    }

    private sealed class LegacyFallback : DecoderFallback
    {
        public bool WasUsed { get; private set; }

        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(this);

        private sealed class Buffer(LegacyFallback owner) : DecoderFallbackBuffer
        {
            private string pending = "";
            private int next;

            public override int Remaining => pending.Length - next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                owner.WasUsed = true;
                pending = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytesUnknown);
                next = 0;
                return true;
            }

            public override char GetNextChar() => next < pending.Length ? pending[next++] : '\0';

            public override bool MovePrevious() => next > 0 && --next >= 0;
        }
    }
}
