package hosts

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// transport reaches a site as git would: through its proxy, and with its certificates.
func (d *Directory) transport(ctx context.Context, site string) (http.RoundTripper, error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if made := d.transports[site]; made != nil {
		return made, nil
	}
	settings, err := d.access.HTTPSettings(ctx, site+"/")
	if err != nil {
		return nil, err
	}
	made := &http.Transport{Proxy: http.ProxyFromEnvironment, ForceAttemptHTTP2: true}
	if proxy, isSet := settings.Lookup("http.proxy"); isSet {
		if made.Proxy, err = throughProxy(proxy); err != nil {
			return nil, err
		}
	}
	if made.TLSClientConfig, err = readCertificates(settings); err != nil {
		return nil, err
	}
	d.transports[site] = made
	return made, nil
}

// throughProxy returns nil for "", which switches proxies off.
func throughProxy(proxy string) (func(*http.Request) (*url.URL, error), error) {
	if proxy == "" {
		return nil, nil
	}
	if !strings.Contains(proxy, "://") {
		proxy = "http://" + proxy
	}
	parsed, err := url.Parse(proxy)
	if err != nil {
		return nil, refusal.New("the git setting http.proxy is no URL", "correct it")
	}
	return http.ProxyURL(parsed), nil
}

func readCertificates(settings gitconfig.Config) (*tls.Config, error) {
	file := func(variable, key string) string {
		name, _ := gitconfig.ExpandPath(cmp.Or(os.Getenv(variable), settings.Get(key)))
		return name
	}
	_, skipsCheck := os.LookupEnv("GIT_SSL_NO_VERIFY")
	config := &tls.Config{InsecureSkipVerify: skipsCheck || !settings.Bool("http.sslVerify", true)}
	if name := file("GIT_SSL_CAINFO", "http.sslCAInfo"); name != "" {
		authorities, err := os.ReadFile(name)
		if err != nil {
			return nil, fmt.Errorf("http.sslCAInfo: %w", err)
		}
		// Git for Windows names a file of its own even where it goes by the system's authorities.
		if config.RootCAs, err = x509.SystemCertPool(); err != nil {
			config.RootCAs = x509.NewCertPool()
		}
		config.RootCAs.AppendCertsFromPEM(authorities)
	}
	if name := file("GIT_SSL_CERT", "http.sslCert"); name != "" {
		config.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
			certificate, err := tls.LoadX509KeyPair(name, cmp.Or(file("GIT_SSL_KEY", "http.sslKey"), name))
			return &certificate, err
		}
	}
	return config, nil
}
