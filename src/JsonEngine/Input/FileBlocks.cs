namespace JsonEngine.Input;

/// <summary>
/// The blocks of one file by their number, for a reader that passes over most of them. It takes over the source, and does not look
/// at it until a block is asked for. Unless the text is seekable, they must be asked for in order.
/// </summary>
internal sealed class FileBlocks(InputFile input, ByteSource source, ReadOptions options, LineBuffers buffers) : IDisposable
{
    private readonly Lazy<InputText> _text =
        new(() => new InputText(input.Name, source, options, isKnownLines: input.FirstLine is not null));
    private IEnumerator<Block>? _stream;
    private int _next;

    public InputText Text => _text.Value;

    /// <summary>The blocks from one on. The options must fix their size, unless that is the first.</summary>
    public IEnumerable<Block> From(int number)
    {
        long start = (long)number * options.BlockBytes.GetValueOrDefault();
        return Text.Seekable is null ? Streamed() : Block.Split(Text, start, options, buffers);

        IEnumerable<Block> Streamed()
        {
            for (_stream ??= Block.Split(Text, 0, options, buffers).GetEnumerator(); _stream.MoveNext();)
            {
                if (_next++ < number)
                {
                    _stream.Current.Dispose();
                }
                else
                {
                    yield return _stream.Current;
                }
            }
        }
    }

    public Block At(int number) =>
        From(number).FirstOrDefault() ?? throw new InputException(input.Name, $"{input.Name} was cut short while it was being read.");

    public void Dispose() => (_text.IsValueCreated ? Text : (IDisposable)source).Dispose();
}
