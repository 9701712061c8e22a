using System.Buffers.Binary;
using JsonEngine.Input;

namespace JsonEngine.Otlp;

/// <summary>One request in a file, with where it stands for a message. Its bytes are valid until the next is read.</summary>
internal readonly record struct FiledRequest(ReadOnlyMemory<byte> Bytes, bool IsJson, string Place);

/// <summary>
/// Finds the requests in a file, which may be packed: JSON in any layout, one protobuf message, or the OpenTelemetry Collector's
/// frames, which are a big-endian length and a message that may be packed by itself.
/// </summary>
internal static class OtlpFiles
{
    private const int SampleBytes = 512;
    private const int LengthBytes = 4;

    /// <exception cref="InvalidDataException">The rest of the file cannot be read.</exception>
    public static IEnumerable<FiledRequest> Read(InputFile file, ReadOptions options)
    {
        using var source = file.Open();
        var stored = new PeekStream(new SourceStream(source, 0) { Cancellation = options.Cancellation }, LengthBytes);
        using var unpacked = DecompressingStream.Open(stored, file.Name);
        using var content = new PeekStream(unpacked ?? (Stream)stored, SampleBytes);
        var requests = content.Peek(SampleBytes) switch
        {
            [< (byte)'\t', _, _, _, 0x0A or 0x28 or (byte)'{', ..] => Frames(content, file.Name, options.MaxLineBytes),

            // A message starts with what is a line feed in text, but its next tags are control characters, which JSON never has.
            [0x0A, not 0, ..] head when head.ContainsAnyInRange((byte)0x0E, (byte)0x1F) =>
                [new FiledRequest(ReadAll(content, options.MaxLineBytes), IsJson: false, file.Name)],
            _ => Records(content, file.Name, options),
        };
        foreach (var request in requests)
        {
            yield return request;
        }

        if (unpacked?.Loss is not null)
        {
            throw new InvalidDataException("Its packed data is cut short or damaged.");
        }
    }

    private static IEnumerable<FiledRequest> Records(Stream content, string name, ReadOptions options)
    {
        var reader = new RecordReader(InputSet.FromStream(content, name), channel: null, options);
        foreach (var record in reader.Read())
        {
            yield return new FiledRequest(record.Json, IsJson: true, $"{name}, line {record.Line}");
        }

        // Each tells of spans that were not read, a last record that is cut short too.
        if (reader.Report.Messages is [_, ..] losses)
        {
            throw new InvalidDataException(string.Join(' ', losses));
        }
    }

    private static IEnumerable<FiledRequest> Frames(Stream content, string name, int maxBytes)
    {
        byte[] prefix = new byte[LengthBytes];
        for (int number = 1; content.ReadAtLeast(prefix, LengthBytes, throwOnEndOfStream: false) is > 0 and int count; number++)
        {
            uint length = BinaryPrimitives.ReadUInt32BigEndian(prefix);
            byte[] frame = length <= maxBytes ? new byte[length] : throw TooLong(maxBytes);
            if (count < LengthBytes || content.ReadAtLeast(frame, frame.Length, throwOnEndOfStream: false) < frame.Length)
            {
                throw new InvalidDataException($"It ends within message {number}.");
            }

            using var unpacked = DecompressingStream.Open(new PeekStream(new MemoryStream(frame), LengthBytes), name);
            ReadOnlyMemory<byte> message = unpacked is null ? frame : ReadAll(unpacked, maxBytes);
            yield return new FiledRequest(message, message.Span is [(byte)'{', ..], $"{name}, message {number}");
        }
    }

    private static ReadOnlyMemory<byte> ReadAll(Stream stream, int maxBytes)
    {
        using var all = new MemoryStream();
        byte[] block = new byte[64 << 10];
        while (stream.Read(block) is > 0 and int count)
        {
            all.Write(block, 0, count <= maxBytes - all.Length ? count : throw TooLong(maxBytes));
        }

        return all.GetBuffer().AsMemory(0, (int)all.Length);
    }

    private static InvalidDataException TooLong(int maxBytes) => new($"A message is longer than the limit of {maxBytes} bytes.");
}
