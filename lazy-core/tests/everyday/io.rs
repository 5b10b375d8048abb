use std::error::Error;
use std::io::{self, BufRead, ErrorKind};

use lazy_core::IoError;

const TEXT: &[u8] = b"one\ntwo\n\xff\nfour";

fn total(lines: impl IntoIterator<Item = Result<String, IoError>>) -> io::Result<usize> {
    lines.into_iter().try_fold(0, |total, line| Ok(total + line?.len()))
}

#[test]
fn lines_replay_with_their_errors() {
    use lazy_core::IteratorExt;

    let expected = TEXT.lines().find_map(Result::err).unwrap();
    let lines = TEXT.lines().into_io_lseq();
    assert_eq!(total(lines.clone().take(2)).unwrap(), 6);
    for result in [total(lines.clone()), total(lines.clone()), total(TEXT.lines().into_io_stream())]
    {
        let error = result.unwrap_err();
        assert_eq!((error.kind(), error.to_string()), (expected.kind(), expected.to_string()));
    }
    assert_eq!(total(lines.skip(3)).unwrap(), 4);
}

#[test]
fn threads_share_lines_and_box_their_errors() {
    use lazy_core::sync::IteratorExt;

    let lines = TEXT.lines().into_io_lseq();
    let third = || -> Result<String, Box<dyn Error + Send + Sync>> { Ok(lines[2].clone()?) };
    let error = std::thread::scope(|scope| scope.spawn(third).join().unwrap()).unwrap_err();
    assert_eq!(error.downcast::<IoError>().unwrap().kind(), ErrorKind::InvalidData);
}

#[test]
fn converting_back_loses_nothing() {
    let system = IoError::from(io::Error::from_raw_os_error(2));
    assert_eq!(io::Error::from(&system).raw_os_error(), Some(2));

    let custom = IoError::from(io::Error::other(std::fmt::Error));
    let again = IoError::from(io::Error::from(&custom));
    assert!(std::ptr::eq(custom.as_ref(), again.as_ref()));
    drop(again);
    assert!(io::Error::from(custom).downcast::<std::fmt::Error>().is_ok());
}

#[test]
fn a_shared_error_has_the_readers_own_in_its_chain() {
    use lazy_core::IteratorExt;

    #[derive(Debug)]
    struct Quota(std::fmt::Error);

    impl std::fmt::Display for Quota {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("over quota")
        }
    }

    impl Error for Quota {
        fn source(&self) -> Option<&(dyn Error + 'static)> {
            Some(&self.0)
        }
    }

    let read = || std::iter::once(Err::<String, _>(io::Error::other(Quota(std::fmt::Error))));
    let (lseq, stream) = (read().into_io_lseq(), read().into_io_stream());
    let errors: [Box<dyn Error>; 3] = [
        total(lseq.clone()).unwrap_err().into(),
        total(stream.clone()).unwrap_err().into(),
        lseq[0].clone().unwrap_err().into(),
    ];
    for error in errors {
        assert_eq!(error.to_string(), "over quota");
        let quota = error.source().unwrap();
        assert!(quota.is::<Quota>() && quota.source().unwrap().is::<std::fmt::Error>());
    }
    assert!(IoError::from(io::Error::from_raw_os_error(2)).source().is_none());
}
