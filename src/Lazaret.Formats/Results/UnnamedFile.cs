using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Lazaret.Formats.Results;

/// <summary>Linux's files without a name (O_TMPFILE), which vanish with their process however it ends.</summary>
internal static class UnnamedFile
{
    private const int ReadWrite = 0x2;
    private const int CloseOnExec = 0x80000;
    private const int CurrentFolder = -100;
    private const int FollowLink = 0x400;

    // The flag differs by processor, and a name is given through /proc.
    private static readonly int? Unnamed = !OperatingSystem.IsLinux() || !Directory.Exists("/proc/self/fd")
        ? null
        : RuntimeInformation.ProcessArchitecture switch
        {
            Architecture.X64 => 0x410000,
            Architecture.Arm64 => 0x404000,
            _ => null,
        };

    /// <summary>A new file on a folder's file system, or null where the system or the folder does not allow one.</summary>
    public static SafeFileHandle? Create(string folder, UnixFileMode mode) =>
        Unnamed is { } flag && Open(Terminated(folder), flag | ReadWrite | CloseOnExec, (int)mode) is >= 0 and int descriptor
            ? new SafeFileHandle(descriptor, ownsHandle: true)
            : null;

    /// <summary>Gives it a name that is not taken, and says whether that worked.</summary>
    public static bool TryName(SafeFileHandle file, string path)
    {
        byte[] open = Terminated($"/proc/self/fd/{file.DangerousGetHandle()}");
        return Link(CurrentFolder, open, CurrentFolder, Terminated(path), FollowLink) == 0;
    }

    private static byte[] Terminated(string path) => Encoding.UTF8.GetBytes(path + '\0');

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags, int mode);

    [DllImport("libc", EntryPoint = "linkat")]
    private static extern int Link(int fromFolder, byte[] from, int toFolder, byte[] to, int flags);
}
