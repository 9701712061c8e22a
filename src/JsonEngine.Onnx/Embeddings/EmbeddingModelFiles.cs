namespace JsonEngine.Onnx;

/// <summary>The files of an embedding model, found where Sentence Transformers and Optimum put them.</summary>
internal sealed class EmbeddingModelFiles
{
    private readonly List<string> _used;
    private readonly string[] _directories;

    private EmbeddingModelFiles(string model, string vocabulary)
    {
        (Model, Vocabulary, _used) = (model, vocabulary, [model, vocabulary]);
        _directories = [.. WithParents(Path.GetDirectoryName(vocabulary)!).Union(WithParents(Path.GetDirectoryName(model)!))];
    }

    public string Model { get; }

    /// <summary>A vocab.txt or, where an export has none, its tokenizer.json.</summary>
    public string Vocabulary { get; }

    /// <summary>Nearly every export is called model.onnx, so that file goes by the name of its vocabulary's directory.</summary>
    public string Name => Path.GetFileName(Model) == "model.onnx"
        ? Path.GetFileName(Path.GetDirectoryName(Vocabulary))!
        : Path.GetFileNameWithoutExtension(Model);

    /// <summary>Of every file that has been found so far.</summary>
    public string Stamp =>
        string.Join(' ', _used.Select(path => new FileInfo(path))
            .Select(file => $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}"));

    /// <summary>The directories of the modules, such as 1_Pooling, for an export that has lost its list of them.</summary>
    public IEnumerable<string> NumberedDirectories => _directories
        .SelectMany(directory => Directory.EnumerateDirectories(directory, "?_*")).Select(path => Path.GetFileName(path))
        .Where(name => char.IsAsciiDigit(name[0]) && name is [_, _, >= 'A' and <= 'Z', ..]).Distinct().Order(StringComparer.Ordinal);

    public static EmbeddingModelFiles Find(string path, string? vocabulary)
    {
        string model = FirstExisting(path, Path.Combine(path, "model.onnx"), Path.Combine(path, "onnx", "model.onnx"))
            ?? throw new FileNotFoundException($"{path} is neither a model file nor a directory with model.onnx.", path);
        string directory = Path.GetDirectoryName(Path.GetFullPath(model))!;
        string? Near(string name) => FirstExisting(Path.Combine(directory, name), Path.Combine(directory, "..", name));
        vocabulary ??= Near("vocab.txt") ?? Near("tokenizer.json") ?? throw new FileNotFoundException(
            $"An embedding model needs its WordPiece vocabulary, but there is no vocab.txt or tokenizer.json in {directory}.");
        return new EmbeddingModelFiles(Path.GetFullPath(model), Path.GetFullPath(vocabulary));
    }

    /// <summary>A file of the export, by its path within it.</summary>
    public string? Locate(string name)
    {
        string? path = FirstExisting([.. _directories.Select(directory => Path.Combine(directory, name))]);
        _used.AddRange(path is null ? [] : [path]);
        return path;
    }

    public ExportConfig Config(string name) => ExportConfig.Read(Locate(name));

    // A directory such as onnx or 0_Transformer may have a vocabulary of its own, and still is only a part of the export.
    private static IEnumerable<string> WithParents(string directory) => Path.GetFileName(directory) is "onnx" or ['0', '_', ..]
        ? WithParents(Path.GetDirectoryName(directory)!).Prepend(directory)
        : [directory];

    private static string? FirstExisting(params string[] paths) => paths.FirstOrDefault(File.Exists);
}
