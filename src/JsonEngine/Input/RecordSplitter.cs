using System.Buffers;

namespace JsonEngine.Input;

/// <summary>
/// Turns the elements of a JSON array, or pretty-printed objects, into one line each, numbered by the line on which they
/// began. It only follows strings and brackets: whether a record is valid is for its reader to say.
/// </summary>
internal sealed class RecordSplitter(Stream text, int maxLineBytes) : ILineSource
{
    private static readonly SearchValues<byte> Stops = SearchValues.Create("{}[]\\\r\n"u8);

    private readonly byte[] _input = GC.AllocateUninitializedArray<byte>(LineBuffer.WindowBytes);
    private readonly LineBuffer _record = new();
    private int _position;
    private int _end;
    private bool _hasEnded;

    private long _line = 1;
    private int _indent;
    private bool _isLineStart = true;
    private bool _followsCarriageReturn;
    private bool _inArray;

    private long _recordLine;
    private int _recordIndent;
    private long _length;
    private int _depth;
    private byte _last;
    private bool _inString;
    private bool _isEscaped;
    private bool _isUnindented;

    private bool InRecord => _length > 0;

    public bool TryRead(out Lines lines)
    {
        while (_position < _end || Fill())
        {
            bool fitted = _length <= maxLineBytes;
            bool isComplete = Step();
            bool hasResult = fitted && (isComplete || _length > maxLineBytes);
            lines = !hasResult
                ? default
                : _length > maxLineBytes ? Lines.TooLong(maxLineBytes) with { Number = _recordLine } : CurrentRecord();
            _length = isComplete ? 0 : _length;
            if (hasResult)
            {
                return true;
            }
        }

        return TryReadRemainder(out lines);
    }

    private bool Fill()
    {
        (_position, _end) = (0, _hasEnded ? 0 : text.Read(_input));
        _hasEnded = _end == 0;
        return !_hasEnded;
    }

    // Takes one byte, or a run that means nothing to the structure. True when that completes a record.
    private bool Step()
    {
        byte next = _input[_position];
        if (next is (byte)'\n' or (byte)'\r')
        {
            return BreakLine(next);
        }

        _followsCarriageReturn = false;
        if (_inString)
        {
            StepInString(next);
            return false;
        }

        if (next is (byte)' ' or (byte)'\t' && _isLineStart)
        {
            int width = Math.Max(1, _input.AsSpan(_position.._end).IndexOfAnyExcept(next));
            _indent += width;
            _position += width;
            return false;
        }

        return InRecord ? StepInRecord(next) : StepBetweenRecords(next);
    }

    private bool BreakLine(byte next)
    {
        _position++;
        _line += next == '\n' && _followsCarriageReturn ? 0 : 1;
        (_followsCarriageReturn, _isLineStart, _indent) = (next == '\r', true, 0);
        if (InRecord)
        {
            // A tab keeps a string that ran into the end of its line invalid.
            Append(_inString ? "\t"u8 : " "u8);
            _inString = _isEscaped = false;
        }

        return InRecord && _depth == 0;
    }

    private void StepInString(byte next)
    {
        _inString = _isEscaped || next != '"';
        _isEscaped = !_isEscaped && next == '\\';
        Take();
    }

    private bool StepBetweenRecords(byte next)
    {
        bool isArrayEdge = next == (_inArray ? ']' : '[');
        if (isArrayEdge || next is (byte)' ' or (byte)'\t' or (byte)',' or 0x1A || LineText.Mark.Contains(next))
        {
            _inArray ^= isArrayEdge;
            _position++;
            return false;
        }

        (_recordLine, _recordIndent, _depth, _isUnindented, _isLineStart) = (_line, _indent, 0, false, false);
        return StepInRecord(next);
    }

    private bool StepInRecord(byte next)
    {
        if (_isLineStart && _indent <= _recordIndent)
        {
            // A brace at the record's own margin starts the next record: this one lost its end, and must not swallow the rest.
            if (next == '{' && !(_isUnindented && _last is (byte)':' or (byte)'[' or (byte)','))
            {
                return true;
            }

            _isUnindented |= next == '"';
        }

        _isLineStart = false;
        if (_depth == 0 && InRecord && _inArray && next is (byte)',' or (byte)']')
        {
            return true;
        }

        bool closes = next is (byte)'}' or (byte)']';
        _depth += next is (byte)'{' or (byte)'[' ? 1 : closes ? -1 : 0;
        _inString = next == '"';
        Take();
        return closes && _depth <= 0;
    }

    // Moves one byte to the record and, where it can, the run up to the next stop. Of the quotes in a run only their number matters.
    private void Take()
    {
        var rest = _input.AsSpan(_position.._end);
        int run = _depth <= 0 || _isEscaped ? 0 : rest[1..].IndexOfAny(Stops);
        var taken = run < 0 ? rest : rest[..(run + 1)];
        _inString ^= taken[1..].Count((byte)'"') % 2 == 1;
        _last = taken.TrimEnd(" \t"u8) is [.., var last] ? last : _last;
        _position += taken.Length;
        Append(taken);
    }

    private void Append(ReadOnlySpan<byte> bytes)
    {
        if (_length + bytes.Length <= maxLineBytes)
        {
            _record.Reserve((int)_length + bytes.Length, (int)_length, maxLineBytes);
            bytes.CopyTo(_record.Bytes.AsSpan((int)_length));
        }

        _length += bytes.Length;
    }

    private Lines CurrentRecord()
    {
        _record.Bytes[_length] = (byte)'\n';
        return new Lines(_record.Bytes, 0, (int)_length + 1) { Number = _recordLine };
    }

    private bool TryReadRemainder(out Lines lines)
    {
        bool hasResult = InRecord ? _length <= maxLineBytes : _inArray;
        lines = default;
        if (hasResult)
        {
            // Text that ends as an array does is not being written: a record that is still open there is broken.
            bool isBroken = InRecord && (_depth == 0 || (_inArray && CurrentRecord().Span.TrimEnd(" \t\n"u8).EndsWith((byte)']')));
            lines = isBroken ? CurrentRecord() : Lines.Cut() with { Number = InRecord ? _recordLine : _line };
        }

        (_length, _inArray) = (0, false);
        return hasResult;
    }
}
