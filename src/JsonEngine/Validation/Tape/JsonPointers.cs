using System.Globalization;
using System.Text;

namespace JsonEngine.Validation;

/// <summary>JSON pointers (RFC 6901) over a tape.</summary>
internal static class JsonPointers
{
    /// <summary>The pointer of a value, or of the value that a key names. Found from the root, so that validation keeps no path.</summary>
    public static string Of(TapeValue target)
    {
        var pointer = new StringBuilder();
        for (TapeValue parent = target.Tape.Root; parent.Index < target.Index;)
        {
            bool isObject = parent.Kind == JsonKinds.Object;
            int position = 0;
            foreach (TapeValue child in isObject ? parent.Keys : parent.Items)
            {
                parent = isObject ? child.Value : child;
                if (target.Index < parent.End)
                {
                    pointer.Append('/').Append(isObject ? Escape(child.GetString()) : position.ToString(CultureInfo.InvariantCulture));
                    break;
                }

                position++;
            }
        }

        return pointer.ToString();
    }

    /// <summary>The decoded segments of a pointer that is empty or starts with a slash.</summary>
    public static byte[][] Split(string pointer) =>
        [.. pointer.Split('/').Skip(1).Select(segment => Encoding.UTF8.GetBytes(segment.Replace("~1", "/").Replace("~0", "~")))];

    /// <summary>The value that a pointer names.</summary>
    public static TapeValue? Find(TapeValue root, string pointer) =>
        Split(pointer).Aggregate((TapeValue?)root, (value, segment) => value is { } parent ? Step(parent, segment) : null);

    /// <summary>The property or item that one segment names.</summary>
    public static TapeValue? Step(TapeValue parent, ReadOnlySpan<byte> segment)
    {
        if (parent.Kind != JsonKinds.Array)
        {
            return parent.Find(segment);
        }

        if (System.Buffers.Text.Utf8Parser.TryParse(segment, out uint position, out int length) && length == segment.Length)
        {
            foreach (TapeValue item in parent.Items)
            {
                if (position-- == 0)
                {
                    return item;
                }
            }
        }

        return null;
    }

    public static string Escape(string name) => name.Replace("~", "~0").Replace("/", "~1");
}
