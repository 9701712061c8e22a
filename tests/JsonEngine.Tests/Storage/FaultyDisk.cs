using JsonEngine.Storage;
using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Tests.Storage;

public enum Fault
{
    None,
    Full,
    ShortWrite,
    FailedSync,
    ShortWriteAndFailedTruncate,
    FailedSyncAndFailedTruncate,
}

/// <summary>The real disk, with a fault that a test switches on and off, and a record of the calls that make data durable.</summary>
internal sealed class FaultyDisk : Disk
{
    private volatile Fault _fault;

    public Fault Fault { get => _fault; set => _fault = value; }

    public System.Collections.Concurrent.ConcurrentQueue<string> Calls { get; } = new();

    /// <summary>Runs before each write.</summary>
    public Action? Writing { get; set; }

    public override void Write(SafeFileHandle file, ReadOnlySpan<byte> bytes, long offset)
    {
        Writing?.Invoke();
        if (Fault is Fault.Full or Fault.ShortWrite or Fault.ShortWriteAndFailedTruncate)
        {
            base.Write(file, Fault == Fault.Full ? [] : bytes[..(bytes.Length * 5 / 9)], offset);
            throw new IOException("No space left on device");
        }

        base.Write(file, bytes, offset);
        Calls.Enqueue("write");
    }

    public override void Sync(SafeFileHandle file, string path)
    {
        if (Fault is Fault.FailedSync or Fault.FailedSyncAndFailedTruncate)
        {
            throw new IOException("Input/output error");
        }

        base.Sync(file, path);
        Calls.Enqueue($"sync {Path.GetFileName(path)}");
    }

    public override void SyncDirectory(string directory)
    {
        base.SyncDirectory(directory);
        Calls.Enqueue("sync directory");
    }

    public override void Truncate(SafeFileHandle file, long length)
    {
        if (Fault is Fault.ShortWriteAndFailedTruncate or Fault.FailedSyncAndFailedTruncate)
        {
            throw new IOException("Read-only file system");
        }

        base.Truncate(file, length);
    }
}
